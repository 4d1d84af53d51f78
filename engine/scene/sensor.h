#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/text/setting.h"

namespace temblor {

// A [[sensor]]: one number from the outside world. Its readings feed routes, and its events advance
// instruments. docs/sensors.md describes the keys.
struct SensorSpec {
  static constexpr const char* kDistance = "distance";
  static constexpr const char* kJoystickAxis = "joystick-axis";
  static constexpr const char* kJoystickButton = "joystick-button";
  static constexpr const char* kAudioLevel = "audio-level";
  static constexpr const char* kAudioBand = "audio-band";

  std::string name;
  std::string kind = kDistance;  // Also the kind of the events that it causes.
  std::vector<int> advances;     // Indices in Scene::instruments.
  double low = 0;                // The usual range of readings, which a route takes as its default.
  double high = 400;
  double rate_hz = 30;  // The most readings that reach the routes in a second.
  int stale_ms = 5000;
  int recover_ms = 2000;

  // How a distance becomes a visitor.
  double threshold_cm = 150;
  int confirm = 2;      // Readings in a row that must agree.
  bool repeat = false;  // Whether a visitor who stays fires again after each recovery.
  int stuck_ms = 300000;

  // Where a distance is found, besides in messages that bear the sensor's name.
  std::optional<double> unit_cm;  // Of a number that comes without a unit.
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

  bool operator==(const SensorSpec&) const = default;
};

// `instruments` are the names of the scene's, in order.
absl::StatusOr<SensorSpec> ReadSensor(const Setting& table,
                                      std::span<const std::string> instruments);

}  // namespace temblor
