// The process in which a MidiPorts keeps ALSA or JACK.
#pragma once

#include <string>

#include "base/midi_packets.h"

namespace temblor {

// An option of `temblor midi`, which takes a MidiProcessRole.
inline constexpr char kMidiProcessOption[] = "--drive";

std::string MidiProcessRole(MidiSystem system, MidiDirection direction);

// Speaks in packets on standard input. Once that is closed, it ends its notes and returns.
absl::Status RunMidiProcess(string_view role);

}  // namespace temblor
