// Finds a value or a switch in JSON, with the unit that the document gives it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sensor-gateway/formats/json.h"
#include "sensor-gateway/formats/recipients.h"

namespace temblor::gateway {

// Nothing if the document has no part for the sensor.
std::optional<ParsedReading> FindValueInJson(const Recipients& recipients, int sensor,
                                             const std::vector<JsonLeaf>& leaves);

// Names the first paths that hold a number or a state, as the end of a message.
std::string AdviseValuePath(const std::vector<JsonLeaf>& leaves);

}  // namespace temblor::gateway
