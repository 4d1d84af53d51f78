// The low-pass filters through which samples are read. They are not state.
#pragma once

#include <vector>

namespace temblor {

// A ratio is the number of a file's samples that pass in one frame.
inline constexpr double kMaxResamplingRatio = 32;

// A windowed sinc of 64 taps, stretched for the ratios above 1. Its stop band begins at the lower
// of the file's Nyquist frequency and the engine's, or up to 8% below, and it is flat to 0.81 of
// that.
struct SincFilter {
  static constexpr int kLeastTaps = 64;
  static constexpr int kMostTaps = 2048;
  static constexpr int kCount = 41;

  // The number of the shortest filter that lets nothing alias. It is the same on every CPU.
  static int For(double ratio);
  static int Taps(int number);
  // The first call builds them all.
  static const SincFilter& Get(int number);

  int taps = 0;  // A multiple of 16. Tap taps/2 - 1 is for the sample at or before the position.
  int phases = 0;
  // Kernels for `phases` + 1 evenly spaced positions from one sample to the next, both included.
  std::vector<float> kernels;
};

}  // namespace temblor
