// A head-related transfer function: what reaches each ear from each direction.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "engine/core/status.h"
#include "engine/room/point.h"

namespace temblor {

// Immutable, so threads may share one.
class Hrtf {
 public:
  static constexpr double kLowestRateHz = 8000;
  static constexpr double kHighestRateHz = 384000;
  static constexpr int kMostTaps = 2048;  // 43 ms. What lasts longer is a room, and not a head.

  // Ears are always in the order left, right.
  struct Measurement {
    Point source;  // From the middle of the head.
    std::array<std::span<const float>, 2> ears;
    std::array<double, 2> delays{};  // In samples, before each response.
  };

  // At the engine's rate. Both ears have taps() samples.
  struct Response {
    Point direction;  // Of length 1.
    std::array<std::vector<float>, 2> ears;
  };

  // Resamples the measurements, and drops the silence with which all of them begin and end. Of a
  // set with several distances it keeps the farthest.
  static absl::StatusOr<std::shared_ptr<const Hrtf>> Create(std::vector<Measurement> measurements,
                                                            double rate_hz);

  // Never a mixture, since neighbours differ in delay and would cancel at some frequencies. Where
  // nothing was measured, as below most heads, it is one that lies as far to the side.
  const Response& Nearest(Point direction) const;
  int taps() const { return static_cast<int>(responses_[0].ears[0].size()); }
  // To follow the responses, in both ears: see DesignEqualizer.
  std::span<const float> equalizer() const { return equalizer_; }

 private:
  Hrtf() = default;

  std::vector<Response> responses_;
  std::vector<float> equalizer_;
};

}  // namespace temblor
