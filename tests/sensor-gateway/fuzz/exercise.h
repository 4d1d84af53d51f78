// What the fuzzer does with an input. The tests do the same with those that it has found.
#pragma once

#include <cmath>
#include <vector>

#include "sensor-gateway/formats/interpret.h"
#include "sensor-gateway/formats/stamp.h"
#include "sensor-gateway/simulator/recording.h"
#include "sensor-gateway/transports/line_splitter.h"

namespace temblor::gateway {

inline bool IsPossible(const SensorConfig& sensor, std::optional<double> value) {
  if (sensor.kind == SensorSpec::kValue) return std::abs(value.value_or(0)) <= 1e12;
  if (sensor.kind == SensorSpec::kSwitch) return !value || value == 0 || value == 1;
  return sensor.kind == SensorSpec::kDistance && (!value || (value >= 2 && value <= 400));
}

// False if a parser breaks a promise.
inline bool ExerciseParsers(string_view bytes) {
  static const std::vector<SensorConfig> sensors = {
      {.name = "entrance", .sender = "192.0.2.1", .topic = "tele/door/SENSOR"},
      {.name = "stairs", .unit_cm = 0.1, .osc_address = "/d", .json_path = "a.0.b"},
      {.name = "door", .topic = "pick", .label = "Door"},
      {.name = "hall", .topic = "pick", .field = 2},
      {.name = "stick", .kind = SensorSpec::kJoystickAxis},
      {.name = "air", .kind = SensorSpec::kValue, .unit = "°C", .topic = "air"},
      {.name = "wet", .kind = SensorSpec::kValue, .topic = "mixed", .label = "Humidity"},
      {.name = "y", .kind = SensorSpec::kValue, .osc_address = "/xy", .topic = "mixed", .field = 2},
      {.name = "gate", .topic = "mixed"},
      {.name = "pir", .kind = SensorSpec::kSwitch, .invert = true, .topic = "pir"},
      {.name = "bell",
       .kind = SensorSpec::kSwitch,
       .on_words = {"*"},
       .momentary = true,
       .topic = "mixed",
       .json_path = "action"}};
  const auto sound = [](const Origin& origin, string_view message) {
    const std::vector<ParsedReading> results = Interpret(sensors, origin, message);
    for (const ParsedReading& parsed : results) {
      if (!parsed.value.ok()) continue;
      if (!parsed.sensor || !IsPossible(sensors.at(*parsed.sensor), *parsed.value)) return false;
    }
    return !results.empty();
  };

  const absl::StatusOr<Envelope> envelope = OpenEnvelope(bytes);
  bool kept = !envelope.ok() || !envelope->SignedWith("a key that the fuzzer cannot use");
  kept &= sound({Origin::Via::kUdp, "192.0.2.1"}, envelope.ok() ? envelope->body : bytes);
  kept &= sound({Origin::Via::kUdp, "192.0.2.2"}, bytes);
  for (const char* topic : {"tele/door/SENSOR", "pick", "air", "mixed", "pir"}) {
    kept &= sound({Origin::Via::kMqtt, topic}, bytes);
  }
  kept &= sound({Origin::Via::kHttp, "192.0.2.2", {"wet"}}, bytes);
  for (const std::string& line : LineSplitter().Add(bytes)) {
    kept &= sound({Origin::Via::kSerial, "/dev/ttyACM0", {"stairs"}}, line);
  }
  for (const Ping& ping : ParseRecording(bytes).value_or(std::vector<Ping>())) {
    kept &= std::isfinite(ping.time.count()) && ping.time.count() >= 0;
    kept &= std::isfinite(ping.echo.value_or(0));
  }
  return kept;
}

}  // namespace temblor::gateway
