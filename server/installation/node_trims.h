// Nodes' latency trims, which the log keeps by the node's name.
#pragma once

#include <string>

#include "server/log/writer.h"
#include "server/status/node_registry.h"

namespace temblor::server {

inline constexpr double kMaxTrimMs = 500;

void LoadTrims(const SettingsCache& settings, NodeRegistry& nodes);

// Waits until it is in the log.
absl::Status SetTrim(const std::string& node, double latency_ms, NodeRegistry& nodes,
                     LogWriter& log);

}  // namespace temblor::server
