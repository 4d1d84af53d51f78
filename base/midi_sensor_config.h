#pragma once

#include <optional>
#include <string>

namespace temblor {

struct SensorConfig;
class TableReader;

// Which MIDI messages are a sensor's. docs/reference/midi.md describes the keys.
struct MidiSensorConfig {
  static constexpr int kBend = 128;  // In place of a control's number.

  std::string port;            // Part of a port's name; any if it is empty.
  std::optional<int> channel;  // From 1; any without one.
  std::optional<int> number;   // The control or the note.
  bool fine = false;           // The control 32 higher gives seven more bits.

  bool operator==(const MidiSensorConfig&) const = default;
};

void ReadMidiSensor(TableReader& reader, SensorConfig& sensor);

}  // namespace temblor
