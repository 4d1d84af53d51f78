#pragma once

#include "clients/cli/command.h"
#include "sensor-gateway/transports/midi.h"

namespace temblor::cli {

void AddMidiOptions(Command& command, gateway::MidiOptions& options);

}  // namespace temblor::cli
