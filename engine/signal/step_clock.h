#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "engine/core/state_archive.h"
#include "engine/core/time.h"

namespace temblor {

// Counts the steps that a model takes in each tick, at a rate of its own.
class StepClock {
 public:
  static constexpr double kMaxRateHz = 56000;
  // Times are in steps, as fixed-point numbers.
  static constexpr int kFractionBits = 48;
  static constexpr uint64_t kOneStep = uint64_t{1} << kFractionBits;

  // Runs one tick, and gives its steps.
  int Advance(double rate_hz) {
    const int taken = Open(rate_hz);
    Close();
    return taken;
  }

  // The two halves of Advance. Between them, the tick starts at phase() and each frame adds
  // stride().
  int Open(double rate_hz) {
    const double steps_per_frame = std::clamp(rate_hz, 0.0, kMaxRateHz) / kSampleRate;
    stride_ = static_cast<uint64_t>(std::ceil(steps_per_frame * kOneStep));
    return steps();
  }
  void Close() { phase_ = End() % kOneStep; }
  int steps() const { return static_cast<int>(End() / kOneStep); }
  uint64_t phase() const { return phase_; }
  uint64_t stride() const { return stride_; }

  // Between ticks.
  void Transfer(StateArchive& archive) { archive.Field(phase_, 0, kOneStep - 1); }

 private:
  uint64_t End() const { return phase_ + kFramesPerTick * stride_; }

  uint64_t phase_ = 0;
  uint64_t stride_ = 0;
};

}  // namespace temblor
