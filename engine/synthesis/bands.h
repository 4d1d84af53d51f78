// Within a tick, a sine whose frequency is known to lie in a band is fixed by a third of its
// samples. So is a sum of such sines, whatever their gains and however those ramp.
#pragma once

#include <array>
#include <cstdint>

#include "engine/synthesis/signal.h"

namespace temblor {

// One vector of the widest kind.
inline constexpr int kBandPoints = 16;

// A band goes by a voice's frequency in the middle of the tick, forwards or backwards. The lowest
// can be wider, because its sines are their own mirror images.
inline constexpr int kBands = 41;
inline constexpr float kBandWidthHz = 500;
inline constexpr float kLowestBandWidthHz = 2300;
// How far a voice may glide in one tick, and still be in a band.
inline constexpr float kBandGlideHz = 20;
inline constexpr float kLowestBandGlideHz = 100;

struct Band {
  // Where a voice is computed, with kTickRamp at each.
  std::array<uint32_t, kBandPoints> frames;
  std::array<float, kBandPoints> ramp;
  // The tick is the sum of these, each times the sample at its frame, to within -140 dB.
  alignas(kVectorBytes) std::array<Signal, kBandPoints> weights;
};

// Fits it on first use, alike on every CPU.
const Band& BandAt(size_t index);

}  // namespace temblor
