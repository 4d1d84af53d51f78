#include "base/midi_sensor_config.h"

#include "base/sensor_config.h"
#include "engine/model/table_reader.h"

namespace temblor {

void ReadMidiSensor(TableReader& reader, SensorConfig& sensor) {
  const char* const key = sensor.kind == SensorSpec::kMidiNote ? "note" : "control";
  sensor.midi.port = reader.Text("port");
  if (reader.Take("channel") != nullptr) sensor.midi.channel = reader.Integer("channel", 1, 1, 16);
  if (reader.Take(key) != nullptr) sensor.midi.number = reader.Integer(key, 0, 0, 127);
  sensor.recover_ms = 0;
}

}  // namespace temblor
