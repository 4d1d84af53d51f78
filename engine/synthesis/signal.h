#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "engine/core/padded_vector.h"
#include "engine/core/time.h"

namespace temblor {

// One tick of one speaker.
using Signal = std::array<float, kFramesPerTick>;
using SignalVector = std::vector<Signal, VectorAllocator<Signal>>;

// By instrument, then as its BusPlan has them.
using Buses = std::vector<SignalVector>;

// How far through its tick each frame ends: 1/48 to 1.
alignas(kVectorBytes) inline constexpr Signal kTickRamp = [] {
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

// Anything louder is a fault.
inline constexpr float kLoudestSane = 1e9F;

// Each signal by its own gain. A fault becomes silence, before it can lodge in a filter or a
// reverb.
void Amplify(std::span<const Signal> signals, std::span<const GainRamp> gains,
             SignalVector& results);

// Follows a control without clicks. It starts at its first target and arrives exactly, so it
// forgets when it was made.
class Smoother {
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
