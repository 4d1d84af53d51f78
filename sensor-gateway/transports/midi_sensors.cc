#include "sensor-gateway/transports/midi_sensors.h"

#include <algorithm>

#include "base/midi_port_names.h"

namespace temblor::gateway {
namespace {

constexpr int kFineControlOffset = 32;
// Longer than a period of JACK's.
constexpr std::chrono::milliseconds kMidiDoubleWithin{100};

// All Sound Off, and All Notes Off.
bool EndsAllNotes(MidiMessage message) {
  return message.kind() == MidiMessage::kControl && (message.first == 120 || message.first == 123);
}

// PipeWire and a2jmidid show each of ALSA's devices in JACK as well. And a program that connects to
// our own port is also heard at its own.
bool MayBeOneSource(const MidiPort& a, const MidiPort& b) {
  return a.system != b.system || IsOwnMidiPort(a.name) != IsOwnMidiPort(b.name);
}

bool IsMeantFor(const SensorConfig& sensor, const HeardMidi& heard) {
  const MidiSensorConfig& midi = sensor.midi;
  const MidiMessage message = heard.message;
  if (midi.channel.value_or(message.channel()) != message.channel()) return false;
  if (!midi.port.empty() && !MidiPortMatches(heard.port.name, midi.port)) return false;
  if (sensor.kind == SensorSpec::kMidiNote) {
    const bool is_note = message.starts_note() || message.ends_note();
    return EndsAllNotes(message) ||
           (is_note && midi.number.value_or(message.first) == message.first);
  }
  if (message.kind() == MidiMessage::kBend) return midi.number == MidiSensorConfig::kBend;
  return message.kind() == MidiMessage::kControl &&
         (midi.number == message.first ||
          (midi.fine && midi.number == message.first - kFineControlOffset));
}

}  // namespace

bool IsMidiSensor(const SensorConfig& sensor) {
  return sensor.kind == SensorSpec::kMidiControl || sensor.kind == SensorSpec::kMidiNote;
}

void MidiSensors::FollowScene() {
  const Hub::Configs configs = hub_.configs();
  if (std::exchange(configs_, configs) == configs) return;
  const std::vector<State> before = std::exchange(sensors_, {});
  for (const SensorConfig& config : *configs) {
    if (!IsMidiSensor(config)) continue;
    const auto old = std::ranges::find_if(before, [&](const State& sensor) {
      return sensor.config.name == config.name && sensor.config.kind == config.kind;
    });
    State& sensor = sensors_.emplace_back();
    if (old != before.end() && old->config.midi == config.midi) {
      sensor = *old;
    } else if (old != before.end() && old->value) {
      // The hub keeps its reading, which would go stale.
      sensor.value = config.kind == SensorSpec::kMidiNote ? 0 : *old->value;
    }
    sensor.config = config;
  }
}

bool MidiSensors::IsDouble(State& sensor, const HeardMidi& heard, LocalTime now) {
  std::deque<Recent>& recent = sensor.recent;
  while (!recent.empty() && now - recent.front().time > kMidiDoubleWithin) recent.pop_front();
  const auto first = std::ranges::find_if(recent, [&](const Recent& other) {
    return other.heard.message == heard.message && MayBeOneSource(other.heard.port, heard.port);
  });
  if (first == recent.end()) {
    recent.push_back({heard, now});
    return false;
  }
  recent.erase(first);
  return true;
}

void MidiSensors::Hear(const HeardMidi& heard, LocalTime now) {
  FollowScene();
  for (State& sensor : sensors_) {
    if (!IsMeantFor(sensor.config, heard) || IsDouble(sensor, heard, now)) continue;
    if (sensor.config.kind == SensorSpec::kMidiNote) {
      Play(sensor, heard);
    } else {
      Move(sensor, heard.message);
    }
    if (sensor.value) hub_.Hold(sensor.config.name, *sensor.value);
    if (sensor.config.kind == SensorSpec::kMidiNote && !heard.message.starts_note()) continue;
    sensor.port = std::string(LastingMidiPortName(heard.port.name));
    sensor.port_lost = false;
  }
}

void MidiSensors::Move(State& sensor, MidiMessage message) {
  if (message.kind() == MidiMessage::kBend) {
    // There is one step more below the centre than above it.
    sensor.value = std::max(message.bend() - 1, 0) / (2.0 * (MidiMessage::kUnbent - 1));
  } else if (!sensor.config.midi.fine) {
    sensor.value = message.second / 127.0;
  } else if (sensor.config.midi.number == message.first) {
    sensor.coarse = message.second << 7;
    sensor.value = sensor.coarse / 16383.0;
  } else if (sensor.value) {
    sensor.value = (sensor.coarse | message.second) / 16383.0;
  }
}

// The reading is the last note's velocity, for as long as any key is down.
void MidiSensors::Play(State& sensor, const HeardMidi& heard) {
  const MidiMessage message = heard.message;
  std::erase_if(sensor.down, [&](const Key& key) {
    // Of a source that is heard twice, either port may be the first with a key's release.
    return (key.port == heard.port || MayBeOneSource(key.port, heard.port)) &&
           key.channel == message.channel() && (EndsAllNotes(message) || key.note == message.first);
  });
  if (message.starts_note()) {
    sensor.down.push_back({heard.port, message.channel(), message.first});
    sensor.value = message.second / 127.0;
    hub_.Press(sensor.config.name, *sensor.value, message.first);
  } else if (sensor.down.empty()) {
    sensor.value = 0;
  }
}

void MidiSensors::Refresh(std::span<const MidiPort> open) {
  FollowScene();
  for (State& sensor : sensors_) {
    const auto is_gone = [&](const Key& key) { return std::ranges::count(open, key.port) == 0; };
    if (std::erase_if(sensor.down, is_gone) > 0 && sensor.down.empty()) sensor.value = 0;
    sensor.port_lost =
        !sensor.port.empty() && std::ranges::none_of(open, [&](const MidiPort& port) {
          return LastingMidiPortName(port.name) == sensor.port;
        });
    if (sensor.value) hub_.Hold(sensor.config.name, *sensor.value);
  }
}

bool MidiSensors::any_heard() const {
  return std::ranges::any_of(sensors_, [](const State& sensor) { return !sensor.port.empty(); });
}

std::set<std::string> MidiSensors::lost_ports() const {
  std::set<std::string> ports;
  for (const State& sensor : sensors_) {
    if (sensor.port_lost) ports.insert(sensor.port);
  }
  return ports;
}

}  // namespace temblor::gateway
