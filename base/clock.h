#pragma once

#include <chrono>
#include <stop_token>

#include <absl/time/time.h>

namespace temblor {

// This computer's monotonic clock. It means nothing on another computer, or after a reboot.
using LocalTime = std::chrono::steady_clock::time_point;

// The passing of time, so that tests can fake it. Any thread may call any method.
class Clock {
 public:
  virtual ~Clock() = default;

  virtual LocalTime Now() const = 0;
  // The time of day, which only labels things: it may step either way.
  virtual absl::Time WallTime() const = 0;
  // How long the calling thread has had a processor. It tells a slow task from a busy computer.
  virtual std::chrono::nanoseconds ThreadCpuTime() const { return Now().time_since_epoch(); }

  // Returns false as soon as a stop is requested.
  virtual bool SleepUntil(LocalTime time, std::stop_token stop) = 0;

  bool SleepFor(std::chrono::nanoseconds span, std::stop_token stop) {
    return SleepUntil(Now() + span, std::move(stop));
  }
};

Clock& SystemClock();

}  // namespace temblor
