#include "sensor-gateway/formats/recipients.h"

#include <algorithm>

#include "engine/core/names.h"

namespace temblor::gateway {
namespace {

constexpr double kNearestEchoCm = 2;

bool IsAmong(string_view name, std::span<const std::string> names) {
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string& other) { return SameName(name, other); });
}

absl::StatusOr<Echo> ToEcho(const Reading& reading, const SensorConfig& sensor,
                            std::optional<double> custom_cm) {
  // 0 and -1 are how libraries say "nothing".
  if (!reading.number || reading.number == 0 || reading.number == -1) return Echo();
  if (reading.number < 0) return Invalid("a distance cannot be negative");
  const std::optional<double> stated = reading.unit_cm ? reading.unit_cm : sensor.unit_cm;
  if (!stated && !custom_cm) return Invalid("it has no unit: give the sensor one in the scene");
  const double cm = *reading.number * (stated ? *stated : *custom_cm);
  if (!stated && (cm < kNearestEchoCm || (custom_cm > 1 && cm > 1000))) {
    return Invalid(*reading.number, " is unlikely to be ", custom_cm > 1 ? "metres" : "centimetres",
                   ": give the sensor a unit in the scene");
  }
  return cm >= kNearestEchoCm && cm <= sensor.high ? Echo(cm) : Echo();
}

}  // namespace

Recipients::Recipients(std::span<const SensorConfig> sensors, const Origin& origin,
                       std::span<const std::string> on_ports)
    : sensors_(sensors), origin_(origin), on_ports_(on_ports) {
  for (size_t i = 0; i < sensors.size(); ++i) {
    const bool distance = sensors[i].kind == SensorSpec::kDistance;
    if (!distance && !sensors[i].is_value_or_switch()) continue;
    (distance ? distances_ : values_).push_back(static_cast<int>(i));
    if (IsTied(sensors[i])) (distance ? tied_ : tied_values_).push_back(static_cast<int>(i));
  }
}

bool Recipients::IsTied(const SensorConfig& sensor) const {
  if (origin_.via == Origin::Via::kSerial || origin_.IsAddressed())
    return IsAmong(sensor.name, origin_.sensors);
  return origin_.from == (origin_.HasSender() ? sensor.sender : sensor.topic);
}

bool Recipients::IsUntied(int sensor) const {
  const SensorConfig& config = sensors_[sensor];
  return config.sender.empty() && config.topic.empty() && !IsTied(config) &&
         !IsAmong(config.name, on_ports_);
}

std::optional<int> Recipients::Named(string_view name) const {
  for (size_t i = 0; i < sensors_.size(); ++i) {
    if (SameName(sensors_[i].name, name)) return i;
  }
  return std::nullopt;
}

absl::StatusOr<int> Recipients::NamelessOwner() const {
  if (tied_.size() == 1) return tied_[0];
  if (HasTies()) return NamesNoneOfSeveral();
  if (!origin_.sensors.empty()) return FindNamed("sensor", origin_.sensors[0], sensors_);
  if (distances_.size() == 1) return distances_[0];
  return Invalid("it names no sensor, and no one sensor is tied to its sender, port or topic");
}

std::optional<int> Recipients::SoleValue() const {
  if (tied_.empty() && tied_values_.size() == 1) return tied_values_[0];
  const bool alone = origin_.sensors.empty() && distances_.empty() && values_.size() == 1;
  return alone ? std::optional(values_[0]) : std::nullopt;
}

absl::Status Recipients::NamesNoneOfSeveral() {
  return Invalid("it names none of the sensors of its sender, port or topic: give each a label ",
                 "or a field");
}

absl::Status Recipients::CheckSender(int sensor) const {
  const SensorConfig& config = sensors_[sensor];
  if (!origin_.HasSender() || config.sender.empty() || config.sender == origin_.from ||
      origin_.IsThisComputer()) {
    return absl::OkStatus();
  }
  return absl::PermissionDeniedError(
      absl::StrCat("the sender of ", config.name, " is ", config.sender));
}

ParsedReading Recipients::Find(int sensor, const absl::StatusOr<Reading>& reading,
                               std::optional<double> custom_cm) const {
  const SensorConfig& config = sensors_[sensor];
  if (config.kind != SensorSpec::kDistance) {
    return {sensor, Invalid(config.name, " is of the kind ", config.kind, ", not distance")};
  }
  if (absl::Status status = CheckSender(sensor); !status.ok()) return {sensor, status};
  if (!reading.ok()) return {sensor, reading.status()};
  const bool assumed = !reading->unit_cm && !config.unit_cm && custom_cm == 1;
  return {sensor,
          ToEcho(*reading, config, custom_cm),
          {.unit_cm = reading->unit_cm, .assumed_cm = assumed ? reading->number : std::nullopt}};
}

ParsedReading Recipients::Refuse(const absl::Status& reason) const {
  if (tied_.size() + tied_values_.size() != 1) return {std::nullopt, reason};
  return {tied_.empty() ? tied_values_[0] : tied_[0], reason};
}

}  // namespace temblor::gateway
