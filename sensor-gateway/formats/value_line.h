// Decides which part of a line of text is whose value or state. Unlike a length, a number does not
// show what it measures, so nothing is presumed.
#pragma once

#include <vector>

#include "sensor-gateway/formats/recipients.h"

namespace temblor::gateway {

struct ValuesOfLine {
  std::vector<ParsedReading> found;   // Parts that are a sensor's, also if they cannot be read.
  std::vector<ParsedReading> missed;  // Why a sensor that could expect a part has none.
};

// By a sensor's `label` or `field`, by its name, or because the line can be for no other.
ValuesOfLine ReadValuesOfLine(const Recipients& recipients, string_view line);

}  // namespace temblor::gateway
