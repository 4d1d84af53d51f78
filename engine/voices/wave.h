#pragma once

#include <array>

#include "engine/core/state_archive.h"
#include "engine/model/model.h"
#include "engine/model/sound.h"
#include "engine/signal/rate_converter.h"
#include "engine/voices/location.h"
#include "engine/voices/overload_guard.h"

namespace temblor {

// Plays a model's own signal, whatever that does: without DC, within full scale, and fading out
// before it jumps or fails. It delays by 32 of the model's steps and 8 ticks.
class Wave {
 public:
  // Begins a tick, whose steps are those that a StepClock gives.
  void Open(double rate_hz);
  // Once for each step. Further samples are ignored, and too few count as an interruption.
  void Push(double sample) {
    if (pushed_ < steps_) samples_[pushed_++] = sample;
  }
  // The signal is about to jump. May come at any time.
  void Interrupt() { interrupted_ = true; }
  // Ends the tick. The caller smooths the level and the position. The level goes into the samples,
  // where it can be limited, and the voice's own is 1, or 0 while it is silent.
  void Close(double level, const Location& location, Signals& signals, size_t voice);

  // Whether a sample of the last tick was not finite.
  bool faulty() const { return faulty_; }

  // Between ticks.
  void Transfer(StateArchive& archive);

  static Cost Estimate(double rate_hz);

 private:
  // Hands the tick's samples to the converter, and tells whether they can be played.
  bool RemoveOffset();

  // Within a tick.
  std::array<double, RateConverter::kMaxStepsPerTick> samples_{};
  int steps_ = 0;
  int pushed_ = 0;
  double rate_hz_ = 0;

  RateConverter converter_;
  OverloadGuard guard_;
  double offset_ = 0;
  double level_ = 0;
  int age_ = 0;  // Steps since the signal began again, until the first has left the converter.
  bool interrupted_ = false;
  bool faulty_ = false;
};

}  // namespace temblor
