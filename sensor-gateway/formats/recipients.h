#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/sensor_config.h"
#include "sensor-gateway/formats/parsed_reading.h"

namespace temblor::gateway {

// The sensors that a message from one origin may be for, whatever its format.
class Recipients {
 public:
  // `on_ports` names the sensors that any serial port was opened for.
  Recipients(std::span<const SensorConfig> sensors, const Origin& origin,
             std::span<const std::string> on_ports);

  std::span<const SensorConfig> sensors() const { return sensors_; }
  const Origin& origin() const { return origin_; }
  const std::vector<int>& distances() const { return distances_; }
  // The distance sensors that the scene or the command line ties to the origin.
  const std::vector<int>& tied() const { return tied_; }
  // The same two for values and switches.
  const std::vector<int>& values() const { return values_; }
  const std::vector<int>& tied_values() const { return tied_values_; }
  bool HasTies() const { return !tied_.empty() || !tied_values_.empty(); }
  bool IsTied(const SensorConfig& sensor) const;
  // Whether it is tied to no sender, topic or port at all.
  bool IsUntied(int sensor) const;

  std::optional<int> Named(string_view name) const;
  // Whose a distance is if it does not say.
  absl::StatusOr<int> NamelessOwner() const;
  // The value or switch that is the only sensor that the message can be for.
  std::optional<int> SoleValue() const;
  static absl::Status NamesNoneOfSeveral();
  // Refuses another sender than the sensor's own.
  absl::Status CheckSender(int sensor) const;

  // `custom_cm` is the unit that goes without saying in this kind of message, if there is one.
  ParsedReading Find(int sensor, const absl::StatusOr<Reading>& reading,
                     std::optional<double> custom_cm) const;
  ParsedReading Refuse(const absl::Status& reason) const;

 private:
  std::span<const SensorConfig> sensors_;
  const Origin& origin_;
  std::span<const std::string> on_ports_;
  std::vector<int> distances_;
  std::vector<int> tied_;
  std::vector<int> values_;
  std::vector<int> tied_values_;
};

}  // namespace temblor::gateway
