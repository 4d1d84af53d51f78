#include "clients/cli/midi_options.h"

namespace temblor::cli {

void AddMidiOptions(Command& command, gateway::MidiOptions& options) {
  command.Text("--midi", "PORT", options.ports,
               "All or part of the name of a MIDI port to listen to, or `none`; may be repeated "
               "(default: all but Temblor's own)");
}

}  // namespace temblor::cli
