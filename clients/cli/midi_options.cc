#include "clients/cli/midi_options.h"

namespace temblor::cli {

void AddMidiOptions(Command& /*command*/, gateway::MidiOptions& /*options*/) {}

}  // namespace temblor::cli
