#pragma once

#include <stop_token>
#include <string>
#include <vector>

namespace temblor::gateway {

class Hub;

struct MidiOptions {
  // Parts of the names of the ports to listen to, or "none". Without any, all but Temblor's own.
  std::vector<std::string> ports;
  // Listens even while the scene has no MIDI sensor, to show what is touched.
  bool monitor = false;
};

// Reads the scene's MIDI sensors, from ALSA and JACK, until a stop is requested.
void ListenToMidi(const MidiOptions& options, Hub& hub, std::stop_token stop);

}  // namespace temblor::gateway
