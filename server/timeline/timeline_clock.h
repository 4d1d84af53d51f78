#pragma once

#include <mutex>

#include "base/clock.h"
#include "engine/core/time.h"

namespace temblor::server {

// Says which time on a timeline is sounding. Any thread may call any method.
class TimelineClock {
 public:
  struct Reading {
    TimelineTime timeline_time;
    uint64_t epoch = 0;  // Changes with each jump.
  };

  TimelineClock(const Clock& clock, Tick tick, LocalTime sounds_at)
      : clock_(clock), origin_(sounds_at - tick.time_since_epoch()) {}

  Reading Read() const {
    const LocalTime zero = origin();
    // The origin serves as the epoch, so a restarted server that has the same clock says so.
    return {TimelineTime(clock_.Now() - zero),
            static_cast<uint64_t>(zero.time_since_epoch().count())};
  }
  TimelineTime Now() const { return Read().timeline_time; }

  LocalTime When(Tick tick) const { return origin() + tick.time_since_epoch(); }
  absl::Time WallTimeOf(Tick tick) const {
    return clock_.WallTime() + absl::FromChrono(When(tick) - clock_.Now());
  }

  void JumpTo(TimelineTime timeline_time) {
    const std::lock_guard lock(mutex_);
    origin_ = clock_.Now() - timeline_time.time_since_epoch();
  }

 private:
  LocalTime origin() const {
    const std::lock_guard lock(mutex_);
    return origin_;
  }

  const Clock& clock_;
  mutable std::mutex mutex_;
  LocalTime origin_;  // When tick 0 sounds.
};

}  // namespace temblor::server
