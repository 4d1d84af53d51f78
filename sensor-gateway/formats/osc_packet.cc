#include "sensor-gateway/formats/osc_packet.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/match.h>

#include "base/osc_message.h"
#include "engine/core/names.h"
#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/value.h"

namespace temblor::gateway {
namespace {

// Several only if each picks an argument by its field.
absl::StatusOr<std::vector<int>> OscOwners(const Recipients& recipients,
                                           const std::string& address) {
  const std::span<const SensorConfig> sensors = recipients.sensors();
  // Boards that run the same sketch use the same address, and differ by sender.
  for (const bool only_tied : {true, false}) {
    std::vector<int> owners;
    for (int i = 0; i < std::ssize(sensors); ++i) {
      if (sensors[i].osc_address == address && (!only_tied || recipients.IsTied(sensors[i])))
        owners.push_back(i);
    }
    const auto picks = [&](int i) {
      return sensors[i].is_value_or_switch() && sensors[i].field > 0;
    };
    if (owners.size() > 1 && !std::all_of(owners.begin(), owners.end(), picks)) {
      return Invalid("several sensors have its osc_address");
    }
    if (!owners.empty()) return owners;
  }
  if (const std::optional<int> named = recipients.Named(address.substr(1)))
    return std::vector{*named};
  return Invalid("no sensor has the osc_address ", Quoted(address));
}

absl::StatusOr<Reading> ReadOscDistance(const osc::Received& received) {
  if (received.types.empty()) RETURN_IF_ERROR(received.status);
  if (received.types.size() != 1) return Invalid("an OSC reading must have exactly one argument");
  if (received.types == "N") return Reading{};
  // True, false and impulse are no distances.
  if (!absl::StrContains("ihfdsS", received.types))
    return Invalid("its OSC argument is not a number");
  const osc::Argument& argument = received.message.arguments[0];
  const std::optional<double> number = osc::NumberOf(argument);
  if (!number) return ParseOneReading(std::get<std::string>(argument));
  return std::isfinite(*number) ? Reading{.number = number} : Reading{};
}

ParsedReading ReadOscValue(const Recipients& recipients, int sensor,
                           const osc::Received& received) {
  const SensorConfig& config = recipients.sensors()[sensor];
  const std::string& types = received.types;
  if (types == "N") return ValueOfText(recipients, sensor, "null");
  if (!received.status.ok()) return {sensor, received.status};
  if (types.empty() || types == "I") {
    if (config.kind == SensorSpec::kValue)
      return {sensor, Invalid("it has no OSC argument with a number")};
    if (absl::Status status = recipients.CheckSender(sensor); !status.ok()) return {sensor, status};
    return {.sensor = sensor, .value = 1.0, .press = true};
  }
  const std::vector<osc::Argument>& arguments = received.message.arguments;
  if (config.field == 0 ? arguments.size() != 1 : std::ssize(arguments) < config.field) {
    return {sensor, Invalid("it has ", Counted(arguments.size(), "OSC argument"),
                            ": set the sensor's field to the position of its own, from 1")};
  }
  const osc::Argument& argument = arguments[std::max(config.field, 1) - 1];
  const std::optional<double> number = osc::NumberOf(argument);
  if (!number) return ValueOfText(recipients, sensor, std::get<std::string>(argument));
  return ValueOfText(recipients, sensor, std::isfinite(*number) ? FormatNumber(*number) : "nan");
}

}  // namespace

std::vector<ParsedReading> InterpretOsc(const Recipients& recipients, string_view packet) {
  const auto messages = osc::Decode(packet);
  if (!messages.ok()) return {recipients.Refuse(messages.status())};
  if (messages->empty()) return {recipients.Refuse(Invalid("its OSC bundle is empty"))};
  std::vector<ParsedReading> results;
  for (const osc::Received& received : *messages) {
    const auto owners = OscOwners(recipients, received.message.address);
    if (!owners.ok()) results.push_back(recipients.Refuse(owners.status()));
    for (const int sensor : owners.value_or(std::vector<int>())) {
      results.push_back(recipients.sensors()[sensor].is_value_or_switch()
                            ? ReadOscValue(recipients, sensor, received)
                            : recipients.Find(sensor, ReadOscDistance(received), 1));
    }
  }
  return results;
}

}  // namespace temblor::gateway
