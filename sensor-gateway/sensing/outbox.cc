#include "sensor-gateway/sensing/outbox.h"

#include <random>

#include <absl/strings/str_format.h>

namespace temblor::gateway {

Outbox::Outbox()
    : run_(absl::StrFormat("%08x%08x", std::random_device()(), std::random_device()())) {}

void Outbox::Push(std::string sensor, double value, LocalTime time) {
  Push({absl::StrCat(run_, "-", ++count_), std::move(sensor), value, time});
}

void Outbox::Push(Firing firing) {
  const std::lock_guard lock(mutex_);
  if (firings_.size() == kCapacity) {
    log_("dropped an event of ", firings_.front().sensor, ": too many wait for the server");
    firings_.pop_front();
  }
  firings_.push_back(std::move(firing));
  pushed_.notify_one();
}

std::optional<Firing> Outbox::Pop(std::stop_token stop) {
  std::unique_lock lock(mutex_);
  if (!pushed_.wait(lock, stop, [&] { return !firings_.empty(); })) return std::nullopt;
  Firing firing = std::move(firings_.front());
  firings_.pop_front();
  return firing;
}

}  // namespace temblor::gateway
