#pragma once

#include <optional>
#include <stop_token>
#include <string>

#include "sensor-gateway/transports/device.h"

namespace temblor::gateway {

struct SerialPort {
  std::string sensor;  // Whose readings those without a name are, if anyone's.
  std::string path;
  std::optional<int> baud;  // Without one, the usual speeds are tried until text appears.
};

// "[SENSOR=]PATH[@BAUD]".
absl::StatusOr<SerialPort> ParseSerialPort(string_view text);

void ListenToSerialPort(const SerialPort& port, Hub& hub, std::stop_token stop);

}  // namespace temblor::gateway
