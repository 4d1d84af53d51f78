#pragma once

#include <cstdint>

#include "audio-node/device/lock_free_queues.h"
#include "audio-node/sound/timeline_stream.h"
#include "audio-node/time/callback_size_estimator.h"
#include "audio-node/time/card_clock.h"

namespace temblor::node {

// Decides how much sound to queue for a device: as much as there are blocks for, and beyond them
// only what keeps the device from running dry. The card's clock must be ready.
class BufferingPolicy {
 public:
  static constexpr Ticks kDefaultSleep{10};

  // The references must outlive it.
  BufferingPolicy(int rate, const FrameRing& ring, const CardClock& card,
                  const CallbackSizeEstimator& callback_size, const Clock& clock)
      : rate_(rate), ring_(ring), card_(card), callback_size_(callback_size), clock_(clock) {}

  // The frames that are enough even when no blocks come.
  int64_t SafeQueue(const TimelineStream& stream) const;
  bool NeedsChunk(const TimelineStream& stream) const;
  // How long the queue can be left alone.
  Seconds SleepTime(const TimelineStream& stream) const;

 private:
  int64_t LeastQueue(const TimelineStream& stream) const;
  Seconds DeviceBuffered() const;

  const int rate_;
  const FrameRing& ring_;
  const CardClock& card_;
  const CallbackSizeEstimator& callback_size_;
  const Clock& clock_;
};

}  // namespace temblor::node
