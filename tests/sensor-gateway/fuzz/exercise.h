// What the fuzzer does with an input. The tests do the same with those that it has found.
#pragma once

#include <cmath>
#include <vector>

#include "sensor-gateway/formats/interpret.h"
#include "sensor-gateway/formats/stamp.h"
#include "sensor-gateway/simulator/recording.h"
#include "sensor-gateway/transports/line_splitter.h"

namespace temblor::gateway {

// False if a parser breaks a promise.
inline bool ExerciseParsers(string_view bytes) {
  static const std::vector<SensorConfig> sensors = {
      {.name = "entrance", .sender = "192.0.2.1", .topic = "tele/door/SENSOR"},
      {.name = "stairs", .unit_cm = 0.1, .osc_address = "/d", .json_path = "a.0.b"},
      {.name = "door", .topic = "pick", .label = "Door"},
      {.name = "hall", .topic = "pick", .field = 2},
      {.name = "stick", .kind = SensorSpec::kJoystickAxis}};
  const auto sound = [](const Origin& origin, string_view message) {
    const std::vector<ParsedReading> results = Interpret(sensors, origin, message);
    for (const ParsedReading& parsed : results) {
      if (!parsed.echo.ok()) continue;
      if (!parsed.sensor || sensors.at(*parsed.sensor).kind != SensorSpec::kDistance) return false;
      const double cm = parsed.echo->value_or(2);
      if (std::isnan(cm) || cm < 2 || cm > 400) return false;
    }
    return !results.empty();
  };

  const absl::StatusOr<Envelope> envelope = OpenEnvelope(bytes);
  bool kept = !envelope.ok() || !envelope->SignedWith("a key that the fuzzer cannot use");
  kept &= sound({Origin::Via::kUdp, "192.0.2.1"}, envelope.ok() ? envelope->body : bytes);
  kept &= sound({Origin::Via::kUdp, "192.0.2.2"}, bytes);
  kept &= sound({Origin::Via::kMqtt, "tele/door/SENSOR"}, bytes);
  kept &= sound({Origin::Via::kMqtt, "pick"}, bytes);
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
