#include "base/sensor_config.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "base/sensor_source.h"
#include "engine/core/names.h"
#include "engine/model/table_reader.h"

namespace temblor {
namespace {

constexpr int kLongestSensorWaitMs = 24 * 3600 * 1000;
constexpr int kBounceMs = 50;  // Longer than a contact bounces, and shorter than a finger taps.
// Left to itself, Tasmota reports only every five minutes, and a Zigbee thermometer every hour.
constexpr int kSlowBoardMs = 6 * 60 * 1000;
constexpr int kSleepingBoardMs = 65 * 60 * 1000;

void ReadDistanceSensor(TableReader& reader, SensorConfig& sensor) {
  sensor.unit = "cm";
  sensor.counts_visitors = true;
  sensor.threshold_cm =
      reader.Number("threshold_cm", sensor.threshold_cm, 1, SensorSpec::kFarthestCm);
  // The engine has read it as `high`, and left it to be checked.
  reader.Number("range_cm", sensor.high, sensor.threshold_cm, SensorSpec::kFarthestCm);
  sensor.confirm = reader.Integer("confirm", sensor.confirm, 1, 100);
  sensor.repeat = reader.Switch("repeat", sensor.repeat);
  sensor.stuck_ms = reader.Integer("stuck_ms", sensor.stuck_ms, 100, kLongestSensorWaitMs);
  if (reader.Take("unit") != nullptr) {
    sensor.unit_cm =
        std::array{0.1, 1.0, 100.0, 2.54}[reader.Choice("unit", 1, {"mm", "cm", "m", "in"})];
  }
  ReadSensorSource(reader, sensor);
  if (!sensor.osc_address.empty() && !sensor.unit_cm) {
    reader.Fail("osc_address", "needs a unit (mm, cm, m or in), because OSC carries none");
  }
  if (!sensor.topic.empty()) sensor.stale_ms = kSlowBoardMs;
}

void ReadValueSensor(TableReader& reader, SensorConfig& sensor) {
  constexpr size_t kLongestUnit = 32;
  sensor.has_range = reader.Take("range") != nullptr;
  sensor.unit = std::string(absl::StripAsciiWhitespace(reader.Text("unit")));
  if (sensor.unit.size() > kLongestUnit) {
    reader.Fail("unit", absl::StrCat("may be at most ", kLongestUnit, " bytes long"));
  }
  ReadSensorSource(reader, sensor);
  sensor.stale_ms = sensor.topic.empty() ? kSlowBoardMs : kSleepingBoardMs;
}

std::vector<std::string> ReadSwitchWords(TableReader& reader, string_view key) {
  std::vector<std::string> words;
  for (const Setting& item : reader.List(key, 64)) {
    const bool text = item.type == Setting::Type::kText;
    words.emplace_back(absl::StripAsciiWhitespace(text ? item.text : item.Shown()));
    if (words.back().empty() || item.type == Setting::Type::kTable ||
        item.type == Setting::Type::kList) {
      reader.Fail(key, "must be a word that the board sends, or a list of such");
    }
  }
  return words;
}

void ReadSwitchSensor(TableReader& reader, SensorConfig& sensor) {
  ReadSensorSource(reader, sensor);
  sensor.on_words = ReadSwitchWords(reader, "on");
  sensor.off_words = ReadSwitchWords(reader, "off");
  for (const std::string& word : sensor.off_words) {
    const auto same = [&](const std::string& other) { return SameName(word, other); };
    if (std::any_of(sensor.on_words.begin(), sensor.on_words.end(), same)) {
      reader.Fail("off", absl::StrCat(Quoted(word), " is also under on"));
    }
  }
  // Zigbee2MQTT tells what a button did in words of each model's own, and never that it is off.
  const bool action = sensor.json_path == "action" || absl::EndsWith(sensor.topic, "/action");
  sensor.momentary = reader.Switch("momentary", action);
  if (action && sensor.momentary && sensor.on_words.empty()) sensor.on_words = {"*"};
  sensor.invert = reader.Switch("invert", sensor.invert);
  sensor.debounce_ms = reader.Integer("debounce_ms", sensor.debounce_ms, 0, 3600000);
  sensor.counts_visitors = reader.Switch("counts_visitors", sensor.counts_visitors);
  sensor.recover_ms = kBounceMs;
  sensor.stale_ms = 0;
}

void ReadJoystickSensor(TableReader& reader, SensorConfig& sensor) {
  const bool axis = sensor.kind == SensorSpec::kJoystickAxis;
  sensor.joystick = reader.Integer("joystick", sensor.joystick, 0, 3);
  sensor.control = reader.Integer(axis ? "axis" : "button", sensor.control, 0, 255);
  sensor.recover_ms = kBounceMs;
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
  } else if (sensor.kind == SensorSpec::kValue) {
    ReadValueSensor(reader, sensor);
  } else if (sensor.kind == SensorSpec::kSwitch) {
    ReadSwitchSensor(reader, sensor);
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
