// The names of MIDI ports, as ALSA and JACK list them.
#pragma once

#include <span>
#include <string>

#include "engine/core/status.h"

namespace temblor {

// Whether `name` has `part` in it, in any letter case.
bool MidiPortMatches(string_view name, string_view part);

// Whether it is one of Temblor's, also as a bridge between ALSA and JACK shows it.
bool IsOwnMidiPort(string_view name);

// Less the numbers at the end of an ALSA name, which change as devices come and go.
string_view LastingMidiPortName(string_view name);

// For a message: "there is none" or "the ports are ...".
std::string ListMidiPorts(std::span<const std::string> names);

}  // namespace temblor
