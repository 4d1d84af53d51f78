#pragma once

#include <array>
#include <vector>

#include "engine/synthesis/frame_block.h"

namespace temblor {

// The chain's frequencies pass through zero, which would throw a cone about unheard.
inline constexpr double kSubsonicHz = 20;

// A fourth-order Butterworth high-pass for every speaker, and then its side of any crossover. They
// work in double precision, so two that started at different times come to agree.
class SpeakerFilters {
 public:
  struct Band {
    enum class Kind {
      kFull,
      // A fourth-order Linkwitz-Riley pair, which is in phase and sums flat.
      kAboveCrossover,
      kBelowCrossover,
      kAddedBass,  // With no crossover, a subwoofer has a Butterworth low-pass at 120 Hz.
    };

    Kind kind = Kind::kFull;
    double hz = 120;
    double gain = 1;
  };

  // A second-order section for each channel, in transposed direct form with the output written
  // out, so that the memory need not wait for it: c1 is b1 − a1·b0, and c2 is b2 − a2·b0.
  struct Section {
    PaddedVector<double> b0, c1, c2, a1, a2;
    PaddedVector<double> z1, z2;
  };
  // The first two are the high-pass. The others pass a full band unchanged.
  using Sections = std::array<Section, 4>;

  explicit SpeakerFilters(const std::vector<Band>& bands);

  void Process(FrameBlock& block);
  // Takes the memory of each section of another's channel that is tuned alike.
  void CarryOn(int channel, const SpeakerFilters& before, int old_channel);

 private:
  Sections sections_;
};

}  // namespace temblor
