#include "engine/scene/sensor.h"

#include <algorithm>

#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/model/table_reader.h"

namespace temblor {
namespace {

// Takes no key for unknown, since most are the gateway's.
TableReader ReaderOfAnyKeys(const Setting& table) {
  TableReader reader(table);
  for (const Setting& item : table.items) reader.Take(item.key);
  return reader;
}

absl::StatusOr<std::string> ReadSensorKind(const Setting& table) {
  const std::vector<std::string> kinds = {
      SensorSpec::kDistance,   SensorSpec::kJoystickAxis, SensorSpec::kJoystickButton,
      SensorSpec::kAudioLevel, SensorSpec::kAudioBand,    SensorSpec::kValue,
      SensorSpec::kSwitch,     SensorSpec::kMidiControl,  SensorSpec::kMidiNote};
  const Setting* kind = table.Find("kind");
  if (kind == nullptr) return kinds[0];
  const bool text = kind->type == Setting::Type::kText;
  const auto index = FindName("kind of sensor", text ? kind->text : kind->Shown(), kinds);
  if (!index.ok()) return kind->Error(index.status().message());
  return kinds[*index];
}

// Without a name the scene is not read to its end, where other misspelt keys are found.
absl::Status CheckNameKeySpelling(const Setting& table) {
  if (table.Find("name") != nullptr) return absl::OkStatus();
  const std::vector<std::string> name = {"name"};
  for (const Setting& item : table.items) {
    const absl::Status unknown = FindName("key", item.key, name).status();
    const string_view advice = unknown.message().substr(0, unknown.message().rfind('?') + 1);
    if (absl::EndsWith(advice, "\"name\"?"))
      return Setting{.location = item.location}.Error(advice);
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> ReadSensorName(const Setting& table) {
  RETURN_IF_ERROR(CheckNameKeySpelling(table));
  TableReader reader = ReaderOfAnyKeys(table);
  reader.Require("name");
  std::string name = reader.Name("name");
  RETURN_IF_ERROR(reader.Finish());
  return name;
}

// A wrong number counts as absent here. It is refused along with the gateway's keys.
double RangeOfDistances(const Setting& table) {
  TableReader reader(table);
  const double threshold = reader.Number("threshold_cm", 1, 1, SensorSpec::kFarthestCm);
  return reader.Number("range_cm", std::max(SensorSpec::kUsualRangeCm, threshold), 1,
                       SensorSpec::kFarthestCm);
}

absl::Status ReadRangeOfValues(const Setting& table, SensorSpec& sensor) {
  constexpr double kLargest = 1e12;  // As for a reading.
  if (table.Find("range") == nullptr) return absl::OkStatus();
  TableReader reader = ReaderOfAnyKeys(table);
  const std::vector<double> ends = reader.Numbers("range", -kLargest, kLargest, 2);
  if (ends.size() == 2 && ends[0] < ends[1]) {
    sensor.low = ends[0];
    sensor.high = ends[1];
  } else {
    reader.Fail("range", "must be a lower and a higher number, such as [-10, 35]");
  }
  return reader.Finish();
}

}  // namespace

absl::StatusOr<SensorSpec> ReadSensorWithoutAdvances(const Setting& table) {
  SensorSpec sensor{.table = table};
  // The kind decides which other keys there are, so a wrong one is the error to report.
  ASSIGN_OR_RETURN(sensor.kind, ReadSensorKind(table));
  ASSIGN_OR_RETURN(sensor.name, ReadSensorName(table));
  sensor.low = sensor.kind == SensorSpec::kJoystickAxis ? -1 : 0;
  sensor.high = sensor.kind == SensorSpec::kDistance ? RangeOfDistances(table) : 1;
  if (sensor.kind == SensorSpec::kValue) RETURN_IF_ERROR(ReadRangeOfValues(table, sensor));
  return sensor;
}

absl::StatusOr<SensorSpec> ReadSensor(const Setting& table,
                                      std::span<const std::string> instruments) {
  ASSIGN_OR_RETURN(SensorSpec sensor, ReadSensorWithoutAdvances(table));
  TableReader reader = ReaderOfAnyKeys(table);
  // A visitor or a switch advances every instrument unless told otherwise. A joystick's button or a
  // note is more often for a route.
  if (sensor.kind == SensorSpec::kDistance || sensor.kind == SensorSpec::kSwitch ||
      (sensor.has_events() && table.Find("advances") != nullptr)) {
    sensor.advances = reader.Selection("advances", "instrument", instruments);
  }
  RETURN_IF_ERROR(reader.Finish());
  return sensor;
}

}  // namespace temblor
