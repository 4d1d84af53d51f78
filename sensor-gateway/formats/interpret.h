// Decides whose readings a message holds, and what they come to in their sensors' units.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/sensor_config.h"
#include "sensor-gateway/formats/parsed_reading.h"

namespace temblor::gateway {

// Takes text, JSON and OSC, and always finds something, if only an error. `on_ports` names the
// sensors that any serial port was opened for.
std::vector<ParsedReading> Interpret(std::span<const SensorConfig> sensors, const Origin& origin,
                                     string_view message,
                                     std::span<const std::string> on_ports = {});

}  // namespace temblor::gateway
