#pragma once

#include <atomic>

#include "base/clock.h"

namespace temblor::test {

// Time that passes only when told to, or when someone sleeps.
class FakeClock final : public Clock {
 public:
  LocalTime Now() const override { return LocalTime(std::chrono::nanoseconds(now_ns_)); }
  absl::Time WallTime() const override { return absl::FromUnixNanos(wall_offset_ns_ + now_ns_); }
  bool SleepUntil(LocalTime time, std::stop_token stop) override {
    if (time > Now()) Advance(time - Now());
    return !stop.stop_requested();
  }

  void Advance(std::chrono::nanoseconds span) { now_ns_ += span.count(); }
  void StepWallTime(std::chrono::nanoseconds step) { wall_offset_ns_ += step.count(); }

 private:
  std::atomic<int64_t> now_ns_ = 1'000'000'000'000;
  std::atomic<int64_t> wall_offset_ns_ = 1'800'000'000'000'000'000;
};

}  // namespace temblor::test
