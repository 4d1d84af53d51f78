// FIR filters over one tick. They are direct, so they add no latency and have no state but their
// input's past.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/core/time.h"

namespace temblor {

// The recent past of a signal, in one piece.
class SignalHistory {
 public:
  // It keeps `reach` frames before the latest tick.
  explicit SignalHistory(int reach);

  void Append(const std::array<float, kFramesPerTick>& tick);
  // The first frame of the latest tick.
  const float* latest() const { return &frames_[end_ - kFramesPerTick]; }
  // Whether that tick and the `frames` before it are all zero.
  bool SilentFor(int frames) const { return silent_ >= frames + kFramesPerTick; }

 private:
  int reach_;
  std::vector<float> frames_;
  int end_;
  int silent_;
};

// Adds a tick of `input`, filtered, to `sum`. It reads one frame less than the taps before `input`.
void AddConvolved(const float* input, std::span<const float> taps, float gain, float* sum);
// The same through two filters of one length, in little more time.
void AddConvolved(const float* input, const std::array<std::vector<float>, 2>& taps, float gain,
                  std::array<float*, 2> sums);

}  // namespace temblor
