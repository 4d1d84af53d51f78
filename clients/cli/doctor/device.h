#pragma once

#include "audio-node/options/node_options.h"
#include "clients/cli/doctor/finding.h"

namespace temblor::cli {

// Plays a moment of silence as a node would: on the outputs named, or else on all. Lacking a device
// is only a warning, unless one is named or `needed`.
Finding CheckDevice(const node::DeviceOptions& options, bool needed);

}  // namespace temblor::cli
