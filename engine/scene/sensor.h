#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/text/setting.h"

namespace temblor {

// A [[sensor]]: one number from the outside world. Its readings feed routes, and its events advance
// instruments. This is as much of it as the sound depends on. docs/reference/sensors.md describes
// the keys.
struct SensorSpec {
  static constexpr const char* kDistance = "distance";
  static constexpr const char* kJoystickAxis = "joystick-axis";
  static constexpr const char* kJoystickButton = "joystick-button";
  static constexpr const char* kAudioLevel = "audio-level";
  static constexpr const char* kAudioBand = "audio-band";
  static constexpr const char* kValue = "value";
  static constexpr const char* kSwitch = "switch";
  static constexpr const char* kMidiControl = "midi-control";
  static constexpr const char* kMidiNote = "midi-note";

  static constexpr double kUsualRangeCm = 400;
  static constexpr double kFarthestCm = 10000;

  std::string name;
  std::string kind = kDistance;  // Also the kind of the events that it causes.
  std::vector<int> advances;     // Indices in Scene::instruments.
  double low = 0;                // The usual range of readings, which a route takes as its default.
  double high = kUsualRangeCm;
  Setting
      table;  // As written. base/sensor_config.h reads the other keys, and refuses unknown ones.

  bool is_midi() const { return kind == kMidiControl || kind == kMidiNote; }
  bool has_events() const {
    return kind == kDistance || kind == kJoystickButton || kind == kSwitch || kind == kMidiNote;
  }
  // The engine revision that brought its kind.
  uint32_t revision() const { return kind == kValue || kind == kSwitch || is_midi() ? 4 : 1; }
};

// `instruments` are the names of the scene's, in order.
absl::StatusOr<SensorSpec> ReadSensor(const Setting& table,
                                      std::span<const std::string> instruments);

// All but `advances`, for a reader that knows no instruments.
absl::StatusOr<SensorSpec> ReadSensorWithoutAdvances(const Setting& table);

}  // namespace temblor
