#pragma once

#include <array>
#include <vector>

#include "engine/synthesis/frame_block.h"

namespace temblor {

// The chain's frequencies pass through zero, which would throw a cone about unheard.
inline constexpr double kSubsonicHz = 20;
inline constexpr double kSubwooferHz = 120;

// Fourth-order Butterworth filters: a high-pass for every speaker, and a low-pass for subwoofers.
// They work in double precision, so two that started at different times come to agree.
class SpeakerFilters {
 public:
  // A second-order section for each channel, in transposed direct form.
  struct Section {
    PaddedVector<double> b0, b1, b2, a1, a2;
    PaddedVector<double> z1, z2;
  };
  using Sections = std::array<Section, 4>;

  explicit SpeakerFilters(const std::vector<bool>& subwoofer);

  void Process(FrameBlock& block);

 private:
  Sections sections_;
};

}  // namespace temblor
