#include "base/sensor_config.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>
#include <arpa/inet.h>

#include "engine/core/names.h"
#include "engine/model/table_reader.h"

namespace temblor {
namespace {

constexpr int kLongestSensorWaitMs = 24 * 3600 * 1000;

// One address has many spellings, and the gateway compares them as text.
std::optional<std::string> ShortestIpAddress(const std::string& text) {
  for (const int family : {AF_INET, AF_INET6}) {
    in6_addr address{};
    std::array<char, INET6_ADDRSTRLEN> shortest{};
    if (inet_pton(family, text.c_str(), &address) == 1) {
      return inet_ntop(family, &address, shortest.data(), shortest.size());
    }
  }
  return std::nullopt;
}

void ReadDistanceSource(TableReader& reader, SensorConfig& sensor) {
  if (reader.Take("unit") != nullptr) {
    sensor.unit_cm =
        std::array{0.1, 1.0, 100.0, 2.54}[reader.Choice("unit", 1, {"mm", "cm", "m", "in"})];
  }
  if (const std::string sender = reader.Text("sender"); !sender.empty()) {
    sensor.sender = ShortestIpAddress(sender).value_or("");
    if (sensor.sender.empty()) reader.Fail("sender", "must be an IP address, with no port");
  }
  sensor.osc_address = reader.Text("osc_address");
  if (!sensor.osc_address.empty() && sensor.osc_address[0] != '/') {
    reader.Fail("osc_address", "must begin with /");
  }
  if (!sensor.osc_address.empty() && !sensor.unit_cm) {
    reader.Fail("osc_address", "needs a unit (mm, cm, m or in), because OSC carries none");
  }
  sensor.topic = reader.Text("topic");
  if (sensor.topic.find_first_of("+#") != std::string::npos) {
    reader.Fail("topic", "must be one board's topic, without the wildcards + and #");
  }
  sensor.json_path = reader.Text("json_path");
  // Left to itself, Tasmota reports only every five minutes.
  if (!sensor.topic.empty()) sensor.stale_ms = 360000;
}

// Whether the gateway could find `label` in front of a number.
absl::Status CheckLabel(string_view label) {
  constexpr string_view kBetweenWords = " ()[]\"#@*!>./";
  label = label.substr(0, label.find_last_not_of(" :=") + 1);
  const auto is_letter = [](char c) { return absl::ascii_isalnum(c) || !absl::ascii_isascii(c); };
  if (std::none_of(label.begin(), label.end(), is_letter)) {
    return Invalid("must be the words that the board prints in front of the number");
  }
  for (const string_view word :
       absl::StrSplit(label, absl::ByAnyChar(kBetweenWords), absl::SkipEmpty())) {
    for (const char& c : word) {
      if (is_letter(c) || c == '_' || c == '-') continue;
      return Invalid("cannot hold ", Quoted({&c, 1}), ", which is no part of a label in a line");
    }
    if (absl::ascii_isdigit(word[0]) && (word.size() > 2 || !absl::ascii_isdigit(word.back()))) {
      return Invalid("cannot hold ", Quoted(word), ", which reads as a number: use field");
    }
  }
  return absl::OkStatus();
}

void ReadLineSelector(TableReader& reader, SensorConfig& sensor) {
  sensor.label = reader.Text("label");
  if (reader.Take("label") != nullptr) {
    for (const string_view label : absl::StrSplit(sensor.label, '|')) {
      const absl::Status status = CheckLabel(label);
      if (!status.ok()) reader.Fail("label", status.message());
    }
  }
  if (reader.Take("field") != nullptr) sensor.field = reader.Integer("field", 1, 1, 1000);
}

void ReadDistanceSensor(TableReader& reader, SensorConfig& sensor) {
  if (sensor.name.find_first_of("0123456789-") == 0) {
    reader.Fail("name", "must begin with a letter, or it would be taken for the distance");
  }
  sensor.unit = "cm";
  sensor.counts_visitors = true;
  sensor.threshold_cm =
      reader.Number("threshold_cm", sensor.threshold_cm, 1, SensorSpec::kFarthestCm);
  // The engine has read it as `high`, and left it to be checked.
  reader.Number("range_cm", sensor.high, sensor.threshold_cm, SensorSpec::kFarthestCm);
  sensor.confirm = reader.Integer("confirm", sensor.confirm, 1, 100);
  sensor.repeat = reader.Switch("repeat", sensor.repeat);
  sensor.stuck_ms = reader.Integer("stuck_ms", sensor.stuck_ms, 100, kLongestSensorWaitMs);
  ReadDistanceSource(reader, sensor);
  ReadLineSelector(reader, sensor);
}

void ReadJoystickSensor(TableReader& reader, SensorConfig& sensor) {
  const bool axis = sensor.kind == SensorSpec::kJoystickAxis;
  sensor.joystick = reader.Integer("joystick", sensor.joystick, 0, 3);
  sensor.control = reader.Integer(axis ? "axis" : "button", sensor.control, 0, 255);
  sensor.recover_ms = 50;  // Longer than a contact bounces, and shorter than a finger taps.
}

void ReadAudioSensor(TableReader& reader, SensorConfig& sensor) {
  sensor.channel = reader.Integer("channel", sensor.channel, 1, 64);
  if (sensor.kind != SensorSpec::kAudioBand) return;
  sensor.low_hz = reader.Number("low_hz", sensor.low_hz, 10, 20000);
  sensor.high_hz = reader.Number("high_hz", sensor.high_hz, 10, 20000);
  if (sensor.high_hz <= sensor.low_hz) reader.Fail("high_hz", "must be above low_hz");
}

}  // namespace

absl::StatusOr<SensorConfig> ReadSensorConfig(const SensorSpec& spec) {
  SensorConfig sensor{.name = spec.name, .kind = spec.kind, .low = spec.low, .high = spec.high};
  TableReader reader(spec.table);
  reader.Take("name");
  reader.Take("kind");
  if (sensor.kind == SensorSpec::kDistance) {
    ReadDistanceSensor(reader, sensor);
  } else if (sensor.kind == SensorSpec::kAudioLevel || sensor.kind == SensorSpec::kAudioBand) {
    ReadAudioSensor(reader, sensor);
  } else if (spec.is_midi()) {
    ReadMidiSensor(reader, sensor);
  } else {
    ReadJoystickSensor(reader, sensor);
  }
  if (spec.has_events()) {
    sensor.recover_ms = reader.Integer("recover_ms", sensor.recover_ms, 0, 3600000);
    reader.Take("advances");
  }
  sensor.rate_hz = reader.Number("rate_hz", sensor.rate_hz, 0.1, 100);
  sensor.stale_ms = reader.Integer("stale_ms", sensor.stale_ms, 500, kLongestSensorWaitMs);
  RETURN_IF_ERROR(reader.Finish());
  return sensor;
}

absl::StatusOr<std::vector<SensorConfig>> ReadSensorConfigs(const SceneSource& source) {
  ASSIGN_OR_RETURN(const Setting document, ParseDocument(source));
  std::vector<SensorConfig> sensors;
  // The server has held them to the limit on their number.
  for (const Setting& table : TableReader(document).List("sensor", SIZE_MAX)) {
    ASSIGN_OR_RETURN(const SensorSpec spec, ReadSensorWithoutAdvances(table));
    ASSIGN_OR_RETURN(sensors.emplace_back(), ReadSensorConfig(spec));
  }
  return sensors;
}

}  // namespace temblor
