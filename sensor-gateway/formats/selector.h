// Picks among a line's fields by a sensor's `label` and `field`.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/sensor_config.h"
#include "sensor-gateway/formats/fields.h"

namespace temblor::gateway {

inline bool HasSelector(const SensorConfig& sensor) {
  return !sensor.label.empty() || sensor.field > 0;
}

// With a position, the fields that were counted, of which the last is the one wanted. Without, each
// that has the label, and the unlabelled ones after it. A line that only says "out of range" says
// so for any selector.
absl::StatusOr<std::vector<Field>> PickFields(std::span<const Field> fields,
                                              const Selector& selector);

// What to put in the scene to choose among `fields`.
std::string AdviseSelector(std::span<const Field> fields);

}  // namespace temblor::gateway
