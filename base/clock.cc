#include "base/clock.h"

#include <condition_variable>
#include <ctime>
#include <mutex>

#include <absl/time/clock.h>

namespace temblor {
namespace {

class RealClock final : public Clock {
 public:
  LocalTime Now() const override { return std::chrono::steady_clock::now(); }
  absl::Time WallTime() const override {
    return absl::FromChrono(std::chrono::system_clock::now());
  }

  std::chrono::nanoseconds ThreadCpuTime() const override {
    timespec used{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return std::chrono::seconds(used.tv_sec) + std::chrono::nanoseconds(used.tv_nsec);
  }

  bool SleepUntil(LocalTime time, std::stop_token stop) override {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_until(lock, stop, time, [] { return false; });
    return !stop.stop_requested();
  }
};

}  // namespace

Clock& SystemClock() {
  static Clock& clock = *new RealClock;  // Threads may still ask while the program ends.
  return clock;
}

}  // namespace temblor
