#pragma once

#include <mutex>

#include "base/clock.h"
#include "server/notify/http_client.h"

namespace temblor::server {

// Sends requests to one destination, pauses longer after each failure, and logs when failing begins
// and ends. One thread sends, and any may ask for the fault.
class Delivery {
 public:
  static constexpr std::chrono::seconds kFirstPause{2};
  // The most that the other end can ask for.
  static constexpr std::chrono::hours kLongestRetryAfter{1};

  Delivery(std::string name, SendRequest send, std::chrono::nanoseconds longest_pause,
           const Clock& clock)
      : name_(std::move(name)),
        send_(std::move(send)),
        longest_pause_(longest_pause),
        clock_(clock) {}

  bool MayTry() const { return clock_.Now() >= retry_at_; }
  bool Try(const HttpRequest& request);

  const std::string& name() const { return name_; }
  // That of the last try.
  absl::Status fault() const;

 private:
  const std::string name_;
  const SendRequest send_;
  const std::chrono::nanoseconds longest_pause_;
  const Clock& clock_;
  std::chrono::nanoseconds pause_{};
  LocalTime retry_at_;
  mutable std::mutex mutex_;
  absl::Status fault_;
};

}  // namespace temblor::server
