#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "sensor-gateway/transports/device.h"

namespace temblor::gateway {

struct SerialPort {
  std::vector<std::string> sensors;  // Whose its lines are, unless they bear another name.
  std::string path;
  std::optional<int> baud;  // Without one, the usual speeds are tried until text appears.
};

// "[SENSOR=]PATH[@BAUD]". Several sensors are joined by commas.
absl::StatusOr<SerialPort> ParseSerialPort(string_view text);

void ListenToSerialPort(const SerialPort& port, Hub& hub, std::stop_token stop);

}  // namespace temblor::gateway
