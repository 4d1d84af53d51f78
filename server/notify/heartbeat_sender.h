#pragma once

#include <algorithm>

#include "server/notify/debouncer.h"
#include "server/notify/delivery.h"
#include "server/notify/settings.h"

namespace temblor::server {

// Feeds a dead man's switch, for as long as the server could tell of an alarm by itself.
class HeartbeatSender {
 public:
  // A snapshot older than this means that the server has hung.
  static constexpr std::chrono::seconds kFreshFor{30};

  HeartbeatSender(const HeartbeatSettings& settings, SendRequest send, const Clock& clock)
      : every_(settings.every),
        clock_(clock),
        delivery_("the heartbeat", std::move(send), settings.every, clock) {}

  // May wait for the receiver. One thread calls it.
  void Step(const AlarmSnapshot& latest) {
    const LocalTime now = clock_.Now();
    const bool can_tell = now - latest.time < kFreshFor &&
                          std::ranges::none_of(latest.alarms, [](const v1::Alarm& alarm) {
                            return alarm.kind() == "webhook_failing";
                          });
    if (can_tell && now >= due_ && delivery_.MayTry() && delivery_.Try({}))
      due_ = (now - due_ < every_ ? due_ : now) + every_;
  }

  const Delivery& delivery() const { return delivery_; }

 private:
  const std::chrono::nanoseconds every_;
  const Clock& clock_;
  Delivery delivery_;
  LocalTime due_ = clock_.Now();
};

}  // namespace temblor::server
