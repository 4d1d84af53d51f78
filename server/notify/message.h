// What a webhook is sent.
#pragma once

#include <span>

#include "server/notify/debouncer.h"
#include "server/notify/settings.h"

namespace temblor::server {

struct Notice {
  std::string site;
  std::vector<AlarmChange> changes;  // Oldest first. A test has none.
  int lasting = 0;                   // How many of the alarms that were sent go on.
  bool all_well = false;             // All those are over, and no other has begun.
  absl::Time now;
};

// Times are written in `zone`.
HttpRequest ComposeMessage(const Notice& notice, WebhookSettings::Format format,
                           absl::TimeZone zone = absl::LocalTimeZone());

}  // namespace temblor::server
