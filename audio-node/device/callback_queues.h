#pragma once

#include <chrono>
#include <span>

#include "audio-node/device/lock_free_queues.h"
#include "base/clock.h"

namespace temblor::node {

// What a callback tells of the card's clock.
struct CallbackTimestamp {
  int64_t first_frame = 0;
  int64_t frames = 0;
  LocalTime sounds_at;                    // Of the first frame.
  std::chrono::duration<double> delay{};  // From the callback to then.
};

// Carries sound from the render thread to the audio callback, and timestamps back.
class CallbackQueues {
 public:
  // Before either starts. `latency` is what the device claims.
  void Open(int channels, std::chrono::duration<double> latency) {
    ring.Open(channels);
    delay_ = latency;
  }

  // All that the audio callback does. The two times are the driver's, in seconds. Some drivers
  // give zeros and some wrap round, so only their difference is used, and only if it makes sense.
  void Deliver(std::span<float> out, LocalTime now, double current_time, double dac_time) {
    const double delay = dac_time - current_time;
    if (current_time != 0 && delay > 0 && delay < kLongestDelay) {
      delay_ = std::chrono::duration<double>(delay);
    }
    timestamps.Push({.first_frame = ring.played(),
                     .frames = std::ssize(out) / ring.channels(),
                     .sounds_at = now + std::chrono::round<std::chrono::nanoseconds>(delay_),
                     .delay = delay_});
    ring.Read(out);
  }

  BoundedQueue<CallbackTimestamp, 256> timestamps;
  FrameRing ring;

 private:
  static constexpr double kLongestDelay = 2;

  std::chrono::duration<double> delay_{};  // The last that made sense.
};

}  // namespace temblor::node
