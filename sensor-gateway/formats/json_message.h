// Decides whose readings a JSON document holds.
#pragma once

#include <vector>

#include "sensor-gateway/formats/recipients.h"

namespace temblor::gateway {

// Always finds something, if only an error.
std::vector<ParsedReading> InterpretJson(const Recipients& recipients, string_view text);

}  // namespace temblor::gateway
