// Loudness by ITU-R BS.1770 and EBU R 128. The tests hold it to libebur128, which would take longer
// than many a render does, and stops at 64 channels.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "engine/core/time.h"
#include "engine/loudness/gated_levels.h"
#include "engine/loudness/k_weighting.h"
#include "engine/loudness/true_peak.h"

namespace temblor {

struct Loudness {
  struct Window {
    double lufs = 0;
    Ticks start{};  // From the first frame.
    Ticks length{};
  };

  // These three are missing for silence, and for less than LoudnessMeter::kMomentary of sound.
  std::optional<double> integrated_lufs;
  std::optional<Window> loudest;   // Of kShortTerm, or else of all there is.
  std::optional<double> range_lu;  // It takes kShortTerm.
  double true_peak = 0;            // Of all channels. Full scale is 1.
  Ticks length{};
};

// Its memory does not grow with time.
class LoudnessMeter {
 public:
  static constexpr Ticks kMomentary{400};
  static constexpr Ticks kShortTerm{3000};

  // For each channel, whether it counts toward the loudness. Those that do count alike.
  explicit LoudnessMeter(std::vector<bool> counted);

  // Whole ticks of interleaved frames.
  void Add(std::span<const float> frames);
  Loudness Result() const;

 private:
  static constexpr Ticks kHop{100};  // From one window to the next.

  void FollowPeaks(const float* tick);
  void EndHop();
  double PowerOfLast(Ticks window) const;

  std::vector<bool> counted_;
  std::vector<float> frames_;  // The end of the last tick, this one, and padding.
  KWeighting weighting_;
  PeakInterpolator interpolator_;
  PaddedVector<float> last_peak_;
  PaddedVector<float> last_curvature_;
  float true_peak_ = 0;
  Ticks length_{};
  std::array<double, kShortTerm / kHop> hop_powers_{};  // The newest first.
  GatedLevels momentary_;
  GatedLevels short_term_;
  std::optional<Loudness::Window> loudest_;
};

}  // namespace temblor
