// Decides which number of a line of text is whose distance.
#pragma once

#include <vector>

#include "sensor-gateway/formats/recipients.h"

namespace temblor::gateway {

// By a sensor's `label` or `field`, by its name, or because only one number can be a distance.
// Always finds something, if only an error.
std::vector<ParsedReading> InterpretLine(const Recipients& recipients, string_view line);

}  // namespace temblor::gateway
