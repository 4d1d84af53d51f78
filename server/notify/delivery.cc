#include "server/notify/delivery.h"

#include <algorithm>

#include "base/log.h"

namespace temblor::server {

bool Delivery::Try(const HttpRequest& request) {
  using std::chrono::nanoseconds;
  const auto [status, retry_after] = send_(request);
  if (absl::IsCancelled(status)) return false;
  pause_ = status.ok() ? nanoseconds()
                       : std::min(std::max<nanoseconds>(2 * pause_, kFirstPause), longest_pause_);
  retry_at_ = clock_.Now() + std::max<nanoseconds>(pause_, std::min<std::chrono::seconds>(
                                                               retry_after, kLongestRetryAfter));
  const std::lock_guard lock(mutex_);
  if (status.ok() && !fault_.ok()) Log("alarms", name_, " works again");
  if (!status.ok() && fault_.ok())
    Log("alarms", name_, " fails, and will be tried again. ", status.message());
  fault_ = status;
  return status.ok();
}

absl::Status Delivery::fault() const {
  const std::lock_guard lock(mutex_);
  return fault_;
}

}  // namespace temblor::server
