// Makes a value's or a switch's reading of what has been found to be its own.
#pragma once

#include "sensor-gateway/formats/fields.h"
#include "sensor-gateway/formats/recipients.h"

namespace temblor::gateway {

// From one field, and any after it that have no label. `selectable` is whether a sensor's label or
// field could choose among them, as it cannot in JSON or OSC.
ParsedReading ValueOfFields(const Recipients& recipients, int sensor, Fields fields,
                            bool selectable = true);

// From text that is the reading and nothing else. `unit` is for a number that has none of its own.
ParsedReading ValueOfText(const Recipients& recipients, int sensor, string_view text,
                          string_view unit = "");

// "12.50" of "$12.50", if the sensor's unit is that sign.
string_view WithoutLeadingUnit(const SensorConfig& sensor, string_view text);

}  // namespace temblor::gateway
