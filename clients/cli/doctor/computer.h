// The checks of this computer.
#pragma once

#include <filesystem>
#include <optional>

#include <absl/time/time.h>

#include "clients/cli/doctor/finding.h"

namespace temblor::cli {

Finding CheckPriority();
Finding CheckClock(std::optional<absl::Duration> ahead_of_server);
Finding CheckDisk(const std::filesystem::path& database);

}  // namespace temblor::cli
