#pragma once

#include <condition_variable>
#include <mutex>
#include <set>
#include <stdexcept>

#include "base/clock.h"

namespace temblor::test {

// Time that passes only when told to. Unlike with a FakeClock, a sleeper waits for that.
class ManualClock final : public Clock {
 public:
  LocalTime Now() const override {
    const std::lock_guard lock(mutex_);
    return now_;
  }
  absl::Time WallTime() const override { return absl::UnixEpoch(); }
  bool SleepUntil(LocalTime time, std::stop_token stop) override {
    std::unique_lock lock(mutex_);
    const auto sleeper = sleepers_.insert(time);
    changed_.notify_all();
    changed_.wait(lock, stop, [&] { return now_ >= time; });
    sleepers_.erase(sleeper);
    return !stop.stop_requested();
  }

  void Advance(std::chrono::seconds span) {
    const std::lock_guard lock(mutex_);
    now_ += span;
    changed_.notify_all();
  }

  // Returns once some thread is asleep with exactly that long to go.
  void AwaitSleeper(std::chrono::seconds left) {
    std::unique_lock lock(mutex_);
    const auto found = [&] { return sleepers_.contains(now_ + left); };
    if (!changed_.wait_for(lock, std::chrono::minutes(1), found)) {
      throw std::runtime_error("nobody sleeps for that long");
    }
  }

 private:
  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  LocalTime now_;
  std::multiset<LocalTime> sleepers_;
};

}  // namespace temblor::test
