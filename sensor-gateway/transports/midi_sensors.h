#pragma once

#include <deque>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "base/midi_ports.h"
#include "sensor-gateway/sensing/hub.h"

namespace temblor::gateway {

// Turns MIDI messages into the readings and events of a scene's sensors.
class MidiSensors {
 public:
  explicit MidiSensors(Hub& hub) : hub_(hub) {}

  void Hear(const HeardMidi& heard, LocalTime now);
  // Call it often, with the ports that are open: a fader at rest sends nothing and is still there,
  // and a keyboard that has gone holds no key.
  void Refresh(std::span<const MidiPort> open);

  bool any_heard() const;
  // The ports that a sensor was last heard from, and that are no longer open.
  std::set<std::string> lost_ports() const;

 private:
  struct Key {
    MidiPort port;
    int channel = 0;
    int note = 0;
  };
  struct Recent {
    HeardMidi heard;
    LocalTime time;
  };
  struct State {
    SensorConfig config;
    std::optional<double> value;
    int coarse = 0;  // Of a fine control.
    std::vector<Key> down;
    std::string port;
    bool port_lost = false;
    std::deque<Recent> recent;
  };

  void FollowScene();
  static bool IsDouble(State& sensor, const HeardMidi& heard, LocalTime now);
  static void Move(State& sensor, MidiMessage message);
  void Play(State& sensor, const HeardMidi& heard);

  Hub& hub_;
  Hub::Configs configs_;
  std::vector<State> sensors_;
};

bool IsMidiSensor(const SensorConfig& sensor);

}  // namespace temblor::gateway
