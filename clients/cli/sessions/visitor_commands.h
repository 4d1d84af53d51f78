#pragma once

#include "clients/cli/command.h"

namespace temblor::cli {

// Adds `visitors`, `busiest` and `loudest` to `temblor sessions`.
void DefineVisitorCommands(Command& sessions);

}  // namespace temblor::cli
