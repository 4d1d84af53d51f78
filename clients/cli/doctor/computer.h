// The checks of this computer.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <absl/time/time.h>

#include "clients/cli/doctor/finding.h"

namespace temblor::cli {

// An empty `name` is the default device. Lacking one is only a warning unless it is `needed`.
Finding CheckDevice(const std::string& name, bool needed);
Finding CheckPriority();
Finding CheckClock(std::optional<absl::Duration> ahead_of_server);
Finding CheckDisk(const std::filesystem::path& database);

}  // namespace temblor::cli
