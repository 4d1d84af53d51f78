// Decides whose readings a message holds, and what they come to in centimetres.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/scene/sensor.h"
#include "sensor-gateway/formats/reading.h"

namespace temblor::gateway {

struct Origin {
  enum class Via { kUdp, kSerial, kMqtt };

  Via via = Via::kUdp;
  std::string from;    // An IP address, a port's path or a topic.
  std::string sensor;  // The one that a serial port was opened for, if any.

  bool IsThisComputer() const { return via == Via::kUdp && (from == "127.0.0.1" || from == "::1"); }
};

struct Finding {
  std::optional<int> sensor;  // A place among the sensors. Only an error can be without one.
  absl::StatusOr<Echo> echo;
};

// Takes text, JSON and OSC, and always finds something, if only an error.
std::vector<Finding> Interpret(std::span<const SensorSpec> sensors, const Origin& origin,
                               string_view message);

}  // namespace temblor::gateway
