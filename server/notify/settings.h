// The file of `--alarms`. Its addresses are secrets, and no message may show one.
#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "server/notify/http_client.h"
#include "server/status/room_monitor.h"

namespace temblor::server {

struct WebhookSettings {
  enum class Format { kText, kSlack, kDiscord, kJson };
  static inline const std::vector<std::string> kFormats = {"text", "slack", "discord", "json"};

  Destination destination;
  Format format = Format::kText;
  // For which an alarm must last before it is sent, and be absent before it is over.
  std::chrono::milliseconds delay = std::chrono::minutes(1);
  bool only_when_open = false;
};

struct HeartbeatSettings {
  Destination destination;
  std::chrono::milliseconds every = std::chrono::minutes(1);
};

struct AlarmSettings {
  std::string site;  // Begins each message.
  SiteLimits rooms;
  std::vector<WebhookSettings> webhooks;
  std::optional<HeartbeatSettings> heartbeat;
};

absl::StatusOr<AlarmSettings> LoadAlarmSettings(const std::filesystem::path& file);

}  // namespace temblor::server
