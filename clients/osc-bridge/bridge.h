#pragma once

#include <stop_token>

#include "clients/osc-bridge/options.h"

namespace temblor::osc {

// Joins a server to other software by Open Sound Control, both ways, until it is stopped.
absl::Status RunBridge(const BridgeOptions& options, std::stop_token stop);

}  // namespace temblor::osc
