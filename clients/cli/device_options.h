#pragma once

#include "audio-node/options/node_options.h"
#include "clients/cli/command.h"

namespace temblor::cli {

// `--device`, `--outputs`, `--rate` and `--buffer-ms`.
void AddDeviceOptions(Command& command, node::DeviceOptions& device);

}  // namespace temblor::cli
