#pragma once

#include <span>
#include <vector>

#include "audio-node/sound/resampler.h"
#include "audio-node/time/speed_servo.h"
#include "engine/core/time.h"

namespace temblor::node {

// Resamples one unbroken segment of sound, at the speed that keeps a card on the timeline. At
// `steady_speed`, the sound would stay as far behind as it is.
class DriftCorrector {
 public:
  // The frames in a chunk, for a device of this rate.
  static int64_t ChunkFrames(int rate);

  DriftCorrector(int channels, int rate, double steady_speed);

  // Call before each Read. The next frame out will sound at `due`, and the source is at `rendered`.
  void Measure(TimelineTime due, Tick rendered);
  Seconds behind() const { return behind_; }

  // Gives a chunk of interleaved frames, until the next call.
  std::span<const float> Read(double steady_speed, Resampler::Source source);

 private:
  Resampler resampler_;
  SpeedServo servo_;
  Seconds behind_{};
  std::vector<float> chunk_;
};

}  // namespace temblor::node
