// Decides which part of a line of text is whose reading.
#pragma once

#include <vector>

#include "sensor-gateway/formats/recipients.h"

namespace temblor::gateway {

// Always finds something, if only an error.
std::vector<ParsedReading> InterpretLine(const Recipients& recipients, string_view line);

}  // namespace temblor::gateway
