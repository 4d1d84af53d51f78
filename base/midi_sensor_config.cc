#include "base/midi_sensor_config.h"

#include "base/sensor_config.h"
#include "engine/core/names.h"
#include "engine/model/table_reader.h"

namespace temblor {
namespace {

void ReadMidiControl(TableReader& reader, MidiSensorConfig& midi) {
  reader.Require("control");
  const Setting* const control = reader.Take("control");
  if (control == nullptr || control->type != Setting::Type::kText) {
    midi.number = reader.Integer("control", 0, 0, 127);
  } else if (SameName(control->text, "bend")) {
    midi.number = MidiSensorConfig::kBend;
  } else {
    reader.Fail("control", "must be a number from 0 to 127, or \"bend\", not " + control->Shown());
  }
  midi.fine = reader.Switch("fine", false);
  if (midi.fine && midi.number >= 32) reader.Fail("fine", "is only for the controls from 0 to 31");
}

}  // namespace

void ReadMidiSensor(TableReader& reader, SensorConfig& sensor) {
  sensor.midi.port = reader.Text("port");
  if (reader.Take("channel") != nullptr) sensor.midi.channel = reader.Integer("channel", 1, 1, 16);
  if (sensor.kind == SensorSpec::kMidiControl) {
    ReadMidiControl(reader, sensor.midi);
  } else if (reader.Take("note") != nullptr) {
    sensor.midi.number = reader.Integer("note", 0, 0, 127);
  }
  sensor.recover_ms = 0;
}

}  // namespace temblor
