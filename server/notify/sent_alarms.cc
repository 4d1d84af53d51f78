#include "server/notify/sent_alarms.h"

#include <nlohmann/json.hpp>

namespace temblor::server {
namespace {

constexpr const char* kSentAlarmsKind = "sent_alarms";

}  // namespace

std::vector<AlarmChange> LoadSentAlarms(const SettingsCache& kept, const std::string& webhook) {
  std::vector<AlarmChange> alarms;
  try {
    for (const nlohmann::json& each : nlohmann::json::parse(kept.Kept(kSentAlarmsKind)[webhook])) {
      AlarmChange& change = alarms.emplace_back();
      change.alarm =
          MakeAlarm(each.at("kind"), each.at("subject"), each.at("message").get<std::string>());
      change.since = absl::FromUnixMillis(each.at("since_unix_ms"));
      for (const auto& [kind, subject] : each.at("effects").get<std::vector<AlarmKey>>())
        *change.alarm.add_effects() = MakeAlarm(kind, subject);
    }
  } catch (const nlohmann::json::exception&) {
    return {};  // None are kept. If they are damaged, those that last are sent again.
  }
  return alarms;
}

void KeepSentAlarms(SettingsCache& kept, const std::string& webhook,
                    const std::vector<AlarmChange>& alarms) {
  if (alarms.empty()) return kept.Keep(kSentAlarmsKind, webhook, std::nullopt);
  nlohmann::json list = nlohmann::json::array();
  for (const AlarmChange& change : alarms) {
    list.push_back({{"kind", change.alarm.kind()},
                    {"subject", change.alarm.subject()},
                    {"message", change.alarm.message()},
                    {"since_unix_ms", absl::ToUnixMillis(change.since)},
                    {"effects", KeysOfAll(change.alarm.effects())}});
  }
  kept.Keep(kSentAlarmsKind, webhook,
            list.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
}

}  // namespace temblor::server
