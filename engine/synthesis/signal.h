#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "engine/core/time.h"

namespace temblor {

// One tick of one speaker.
using Signal = std::array<float, kFramesPerTick>;

// By instrument, then as its BusPlan has them.
using Buses = std::vector<std::vector<Signal>>;

// How far through its tick each frame ends: 1/48 to 1.
inline constexpr Signal kTickRamp = [] {
  Signal ramp{};
  for (int i = 0; i < kFramesPerTick; ++i) ramp[i] = static_cast<float>(i + 1) / kFramesPerTick;
  return ramp;
}();

// A value across one tick.
struct GainRamp {
  float from = 0;
  float to = 0;

  float operator[](int frame) const { return from + (to - from) * kTickRamp[frame]; }
};

// Follows a control without clicks. It starts at its first target and arrives exactly, so it
// forgets when it was made.
class Glide {
 public:
  // With a time constant of 15 ms: quick enough for a fader, and too slow to click.
  GainRamp Toward(double target) {
    const double from = value_.value_or(target);
    value_ = std::abs(target - from) < 1e-8 ? target : from + (target - from) / 15;
    return {static_cast<float>(from), static_cast<float>(*value_)};
  }

 private:
  std::optional<double> value_;
};

}  // namespace temblor
