// The alarms that a webhook has been sent and that are not over, in the log's settings.
#pragma once

#include "server/log/settings_cache.h"
#include "server/notify/debouncer.h"

namespace temblor::server {

std::vector<AlarmChange> LoadSentAlarms(const SettingsCache& kept, const std::string& webhook);
void KeepSentAlarms(SettingsCache& kept, const std::string& webhook,
                    const std::vector<AlarmChange>& alarms);

}  // namespace temblor::server
