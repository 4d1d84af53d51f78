#pragma once

#include <algorithm>
#include <cstdint>

#include "audio-node/device/callback_queues.h"
#include "audio-node/time/seconds.h"

namespace temblor::node {

// How much sound a device takes at once. That may be several callbacks in a row: PortAudio cuts
// JACK's periods into pieces of 1,024 frames, and fills all the room that ALSA has.
class CallbackSizeEstimator {
 public:
  explicit CallbackSizeEstimator(int rate) : rate_(rate) {}

  // Tells whether the timestamp begins a run.
  bool Add(const CallbackTimestamp& timestamp);

  // The most in the last 10 to 20 s, so that catching up after one stall is forgotten.
  int64_t frames() const { return std::max(most_, most_before_); }
  // From the first callback of a run to its sound.
  Seconds delay() const { return delay_; }

 private:
  const int rate_;
  LocalTime run_began_;
  int64_t run_frames_ = 0;
  Seconds delay_{};
  LocalTime counting_since_;
  int64_t most_ = 0;
  int64_t most_before_ = 0;
};

}  // namespace temblor::node
