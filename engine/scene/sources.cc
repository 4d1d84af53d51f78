#include "engine/scene/sources.h"

#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/scene/address.h"

namespace temblor {

absl::StatusOr<FoundSource> FindSource(const Scene& scene, string_view text) {
  if (!absl::StrContains(text, '.')) {
    ASSIGN_OR_RETURN(const int index, scene.FindSensor(text));
    const SensorSpec& sensor = scene.sensors[index];
    // A distance of 0 would be a visitor.
    return FoundSource{{SourceRef::Kind::kReading, index},
                       {.name = sensor.name, .low = sensor.low, .high = sensor.high},
                       sensor.kind == SensorSpec::kDistance ? sensor.high : 0};
  }
  ASSIGN_OR_RETURN(const Address address, ParseAddress(text));
  const absl::StatusOr<int> instrument = FindNamed("instrument", address.target, scene.instruments);
  const absl::StatusOr<int> sensor = FindNamed("sensor", address.target, scene.sensors);
  if (sensor.ok() && SameName(address.name, "event") && !address.index) {
    return FoundSource{{SourceRef::Kind::kSensorEvent, *sensor},
                       {.name = "event", .pulse = true, .low = 0}};
  }
  const bool has_pitch = sensor.ok() && scene.sensors[*sensor].kind == SensorSpec::kMidiNote;
  if (has_pitch && SameName(address.name, "pitch") && !address.index) {
    constexpr double kMiddleC = 60;
    return FoundSource{{SourceRef::Kind::kSensorPitch, *sensor},
                       {.name = "pitch", .low = 0, .high = 127},
                       kMiddleC};
  }
  if (sensor.ok() && !instrument.ok()) {
    return Invalid("a sensor gives its reading as ", Quoted(address.target),
                   has_pitch ? ", its pitch as " + Quoted(address.target + ".pitch") : "",
                   ", and its events as ", Quoted(address.target + ".event"));
  }
  RETURN_IF_ERROR(instrument.status());
  const std::vector<Output>& outputs = scene.instruments[*instrument].model->outputs;
  ASSIGN_OR_RETURN(const int output, FindNamed("output", address.name, outputs));
  return FoundSource{{SourceRef::Kind::kOutput, *instrument, output}, outputs[output]};
}

std::vector<bool> WhichSensorsAreRead(const Scene& scene) {
  std::vector<bool> read(scene.sensors.size());
  const auto note = [&](const SourceRef& source) {
    if (source.kind == SourceRef::Kind::kReading) read[source.owner] = true;
  };
  for (const RouteSpec& route : scene.routes) note(route.source);
  for (const InstrumentSpec& instrument : scene.instruments) {
    for (const SourceRef& source : instrument.model->reads) note(source);
  }
  return read;
}

}  // namespace temblor
