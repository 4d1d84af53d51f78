#pragma once

#include "server/log/settings_cache.h"
#include "server/notify/delivery.h"
#include "server/notify/message.h"

namespace temblor::server {

// Keeps one receiver told. What it was told is kept in the log, so that after a restart it hears
// no alarm twice, and still hears of each one's end.
class Webhook {
 public:
  // Changes within this time share a message, as when a switch takes several nodes with it.
  static constexpr std::chrono::seconds kGatherFor{5};
  static constexpr std::chrono::minutes kLongestPause{5};
  // Beyond this, alarms that are over are dropped, oldest first.
  static constexpr size_t kMostWaiting = 200;

  Webhook(std::string name, std::string site, const WebhookSettings& settings, SendRequest send,
          SettingsCache& kept, const Clock& clock);

  // May wait for the receiver. One thread calls it.
  void Step(const AlarmSnapshot& now);

  const Delivery& delivery() const { return delivery_; }

 private:
  void Queue(const AlarmChange& change);

  const std::string site_;
  const WebhookSettings settings_;
  SettingsCache& kept_;
  Delivery delivery_;
  AlarmDebouncer debouncer_;
  std::vector<AlarmChange> waiting_;
  LocalTime gathered_;
};

}  // namespace temblor::server
