#include "sensor-gateway/sensing/outbox.h"

#include <random>

#include <absl/strings/str_format.h>

namespace temblor::gateway {

Outbox::Outbox()
    : run_(absl::StrFormat("%08x%08x", std::random_device()(), std::random_device()())) {}

void Outbox::Push(std::string sensor, double value, LocalTime time, std::optional<double> pitch) {
  Push({absl::StrCat(run_, "-", ++count_), std::move(sensor), value, time, pitch});
}

void Outbox::Push(PendingEvent pending) {
  const std::lock_guard lock(mutex_);
  if (events_.size() == kCapacity) {
    log_("dropped an event of ", events_.front().sensor, ": too many wait for the server");
    events_.pop_front();
  }
  events_.push_back(std::move(pending));
  pushed_.notify_one();
}

std::optional<PendingEvent> Outbox::Pop(std::stop_token stop) {
  std::unique_lock lock(mutex_);
  if (!pushed_.wait(lock, stop, [&] { return !events_.empty(); })) return std::nullopt;
  PendingEvent pending = std::move(events_.front());
  events_.pop_front();
  return pending;
}

}  // namespace temblor::gateway
