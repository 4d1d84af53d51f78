#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "engine/core/state_archive.h"
#include "engine/core/time.h"
#include "engine/signal/polyphase.h"
#include "engine/signal/step_clock.h"

namespace temblor {

// Brings a signal from a model's own rate to the engine's, bit for bit alike everywhere. It is flat
// to 0.44 of the model's rate, keeps images from 0.56 of that rate upward below -100 dB, and delays
// by 32 of the model's steps.
class RateConverter {
 public:
  // Up to this rate, whatever aliases lands above 20 kHz.
  static constexpr double kMaxRateHz = StepClock::kMaxRateHz;
  static constexpr int kMaxStepsPerTick = 57;
  static constexpr int kTaps = kPolyphaseTaps;

  // Begins a tick. Gives a zero for each step that the model must take in it, to add its samples
  // to. Until Close, it may be called again for the same tick.
  std::span<float> Open(double rate_hz);
  // Ends the tick, and writes its kFramesPerTick frames.
  void Close(float* frames);
  // Forgets the signal so far, but keeps time.
  void Clear() { steps_.fill(0); }

  // Between ticks.
  void Transfer(StateArchive& archive);

 private:
  std::array<float, kTaps + kMaxStepsPerTick> steps_{};  // Those of earlier ticks come first.
  StepClock clock_;
};

}  // namespace temblor
