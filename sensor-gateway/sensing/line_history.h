// Faults in a sensor's lines that no one line shows.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "base/clock.h"
#include "base/sensor_config.h"
#include "sensor-gateway/formats/parsed_reading.h"

namespace temblor::gateway {

// A length under an unknown label is presumed to be the distance. That is safe only while the board
// prints no other: "Door: 60 cm" and "Stairs: 300 cm" in turn would cancel each other.
// A label that follows the board's state looks just the same, so only the scene can allow it.
class LabelCheck {
 public:
  absl::Status Admit(Echo echo, const Notation& notation);

 private:
  std::deque<std::string> labels_;  // Of the last few readings.
};

// Finds one ping printed twice. In two units, "23 inch" and then "60 cm", it would confirm itself.
// As a number and a comment, "60 cm" and then "No obstacle", it would cancel itself.
class RepeatCheck {
 public:
  enum class Result { kNew, kRepeat, kFinerRepeat };

  Result Observe(Echo echo, const Notation& notation, LocalTime now);

 private:
  Echo echo_;
  LocalTime time_;
  std::vector<double> units_cm_;  // Those that the last ping has come in.
};

// A value with no `unit` in the scene is taken as it comes, so it must keep to one.
class SteadyUnitCheck {
 public:
  absl::Status Admit(const SensorConfig& sensor, const Notation& notation);

 private:
  std::string first_;
};

// Millimetres that are taken for centimetres read as no echo for ever. So does an empty hall, until
// its first visitor.
class UnitCheck {
 public:
  // Whether this reading is the one that raises the doubt.
  bool Observe(const SensorConfig& sensor, const Notation& notation);
  // Whether the numbers also move as they do when someone comes near.
  bool LikelyWrong() const;
  static std::string Hint(const SensorConfig& sensor);

 private:
  bool found_visitor_ = false;
  int64_t beyond_range_ = 0;
  double least_ = 0;
  double most_ = 0;
};

}  // namespace temblor::gateway
