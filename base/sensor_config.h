#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/midi_sensor_config.h"
#include "engine/scene/scene.h"

namespace temblor {

// How a [[sensor]] is read: where its numbers come from, and when they make an event. The sound
// depends only on what is logged of that. docs/reference/sensors.md and
// docs/reference/live-values.md describe the keys.
struct SensorConfig {
  // As in its SensorSpec.
  std::string name;
  std::string kind = SensorSpec::kDistance;
  double low = 0;
  double high = SensorSpec::kUsualRangeCm;

  std::string unit;              // What its readings are shown in.
  bool counts_visitors = false;  // Whether each of its events is one.

  double rate_hz = 30;  // The most readings that reach the routes in a second.
  int stale_ms = 5000;  // 0 is never.
  int recover_ms = 2000;

  // How a distance becomes a visitor.
  double threshold_cm = 150;
  int confirm = 2;      // Readings in a row that must agree.
  bool repeat = false;  // Whether a visitor who stays fires again after each recovery.
  int stuck_ms = 300000;

  bool has_range = false;  // Whether the scene gives a value's `low` and `high`.

  // How a word becomes a switch's state. A list stands in place of the usual words, and "*" in it
  // is any other word.
  std::vector<std::string> on_words;
  std::vector<std::string> off_words;
  bool invert = false;
  bool momentary = false;  // Whether every "on" is a press, with no "off" to wait for.
  int debounce_ms = 20;    // How long it must have been off for a closing to count.

  // Where a reading is found, besides in messages that bear the sensor's name.
  std::optional<double> unit_cm;  // Of a distance that comes without a unit.
  std::string sender;             // An IP address in its shortest form.
  std::string osc_address;
  std::string topic;
  std::string json_path;

  // Which of the numbers in a line of text is the sensor's.
  std::string label;
  int field = 0;  // From 1, at the label if there is one. 0 is none.

  int joystick = 0;
  int control = 0;  // The axis or button.

  int channel = 1;  // Of the audio input.
  double low_hz = 20;
  double high_hz = 20000;

  MidiSensorConfig midi;

  bool is_value_or_switch() const {
    return kind == SensorSpec::kValue || kind == SensorSpec::kSwitch;
  }
  bool operator==(const SensorConfig&) const = default;
};

// Refuses a wrong value, and a key that neither this nor the engine knows.
absl::StatusOr<SensorConfig> ReadSensorConfig(const SensorSpec& spec);

// Those of all its sensors, in order. It reads no other part of the scene, and needs none of its
// files.
absl::StatusOr<std::vector<SensorConfig>> ReadSensorConfigs(const SceneSource& source);

}  // namespace temblor
