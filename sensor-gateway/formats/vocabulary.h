#pragma once

#include <span>

#include "base/sensor_config.h"

namespace temblor::gateway {

// The words that values and switches bring to a line: units, states, and the scene's own labels.
class Vocabulary {
 public:
  explicit Vocabulary(std::span<const SensorConfig> sensors) : sensors_(sensors) {}

  // Each gives the longest that `text` begins with, or nothing.
  string_view UnitAt(string_view text) const;
  // Words in the place of a number, such as "on" or "unavailable".
  string_view ReadingAt(string_view text) const;

  // Whether it is a sensor's name, or the first word of a label.
  bool IsLabel(string_view word) const;

 private:
  std::span<const SensorConfig> sensors_;
};

}  // namespace temblor::gateway
