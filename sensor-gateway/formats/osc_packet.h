// Decides whose readings an OSC packet holds.
#pragma once

#include <vector>

#include "sensor-gateway/formats/recipients.h"

namespace temblor::gateway {

// Always finds something, if only an error.
std::vector<ParsedReading> InterpretOsc(const Recipients& recipients, string_view packet);

}  // namespace temblor::gateway
