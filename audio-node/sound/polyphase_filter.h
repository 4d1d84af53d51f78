#pragma once

#include <cstddef>
#include <span>

#include "engine/core/padded_vector.h"

namespace temblor::node {

// A low-pass filter that finds the engine's signal between its frames: a sinc in a Kaiser window.
class PolyphaseFilter {
 public:
  // The kernel is tabulated this often between two frames, and is a cubic between those.
  static constexpr int kPhases = 32;
  // So many frames are made together, and load the samples that they share once.
  static constexpr size_t kFramesAtOnce = 4;

  // For a device of this rate.
  explicit PolyphaseFilter(int rate);

  // How many frames go into one. The number is even.
  size_t taps() const { return taps_; }

  // Fills `out` with the signal at `position`, `position + step` and so on, within ±1. Position 0
  // is frame taps()/2 − 1 of `in`. Both are interleaved, and up to kMaxLanes samples past the last
  // one that is needed are read.
  void Apply(const float* in, size_t channels, double position, double step, std::span<float> out);

 private:
  size_t taps_;
  size_t row_;                 // The taps, padded to whole vectors.
  PaddedVector<float> table_;  // A row for each phase from −1 to kPhases + 1.
  // A row for each frame at hand, with a row of zeros on either side.
  PaddedVector<float> kernels_;
};

}  // namespace temblor::node
