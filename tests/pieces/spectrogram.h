// A coarse picture of a long sound, and measures of how like itself it is.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/core/time.h"

namespace temblor::test {

inline constexpr Ticks kColumnTime{250};
inline constexpr int kBands = 24;  // Thirds of an octave, from 50 Hz.

using Column = std::array<float, kBands>;  // Amplitudes.
using Spectrogram = std::vector<Column>;

// Of kColumnTime of samples.
Column ColumnOf(std::span<const float> samples);

// The summed differences of two passages over their summed amplitudes: 0 if they are alike, about
// 0.1 if one is 2 dB louder, and 1 if they have nothing in common.
double Difference(std::span<const Column> a, std::span<const Column> b);

struct Repeat {
  double likeness = 0;  // 1 for a copy.
  double at_s = 0;
  double after_s = 0;
};
// The two passages of half a minute, five seconds or more apart, whose bands rise and fall most
// alike: by the correlation of their changes from column to column. A steady tone or a slow swell
// hardly counts in that, and the same notes in the same rhythm do.
Repeat ClosestRepeat(std::span<const Column> sound);

// How far the mean spectrum of some half minute of `later` is from that of every one in `earlier`.
double Novelty(std::span<const Column> earlier, std::span<const Column> later);

}  // namespace temblor::test
