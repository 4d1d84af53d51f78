// What `temblor gateway --monitor` shows.
#pragma once

#include <string>
#include <vector>

#include "sensor-gateway/sensing/status.h"

namespace temblor::gateway {

// "21.5 °C", "on" or "0.472".
std::string ReadingInWords(string_view kind, string_view unit, double value);

const char* NameOf(Health health);

// A whole screen: a gauge for each sensor, the problems, and as many of the latest notes as fit.
std::vector<std::string> MonitorScreen(const GatewayStatus& status, size_t columns, size_t rows);

// For a pipe or a file: a line for each thing that differs from `before`.
std::vector<std::string> MonitorChanges(const GatewayStatus& before, const GatewayStatus& status);

}  // namespace temblor::gateway
