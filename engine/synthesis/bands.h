// Within a tick, a sine whose frequency is known to lie in a band is fixed by some of its samples.
// So is a sum of such sines, whatever their gains and however those ramp.
#pragma once

#include <array>
#include <cstdint>

#include "engine/synthesis/signal.h"

namespace temblor {

// A band begins where the one before ends. It goes by a voice's frequency in the middle of the
// tick, forwards or backwards.
struct Band {
  int high_hz;
  size_t points;  // At which its voices are computed: one or two vectors of the widest kind.
};

// The first and the last can be wider, because their sines are their own mirror images. Narrow
// bands of 16 points would do above the first too, but sorting into so many costs what they save.
inline constexpr std::array<Band, 5> kBands = {
    {{2300, 16}, {8700, 32}, {12000, 32}, {15300, 32}, {24000, 32}}};
inline constexpr size_t kMostBandPoints = 32;
// A voice that glides further in one tick is in no band.
inline constexpr int kMostBandGlideHz = 100;

struct alignas(kVectorBytes) BandFit {
  // Each point's frame, and kTickRamp there.
  std::array<uint32_t, kMostBandPoints> frames;
  std::array<float, kMostBandPoints> ramp;
  // The tick is the sum of these, each times the sample at its point, to within -140 dB.
  std::array<Signal, kMostBandPoints> weights;
};

// Fits it on first use, alike on every CPU.
const BandFit& FitOf(size_t band);

}  // namespace temblor
