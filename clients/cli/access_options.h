#pragma once

#include <string>

#include "clients/cli/command.h"
#include "server/access/options.h"

namespace temblor::cli {

// `--access`. Gives `folder` its default.
void AddAccessFolderOption(Command& command, std::string& folder);

// `--access`, `--secure`, `--insecure`, `--certificate` and `--key`, for a command that serves.
void AddAccessOptions(Command& command, server::AccessOptions& access);

}  // namespace temblor::cli
