// Time zones by their names, such as "Europe/Oslo".
#pragma once

#include <string>

#include <absl/time/time.h>

#include "engine/core/status.h"

namespace temblor::server {

// An empty name is this computer's zone. The name may come from outside.
absl::StatusOr<absl::TimeZone> FindTimeZone(const std::string& name);

// What FindTimeZone takes for this computer's zone on any computer. Empty if it has no such name.
std::string LocalTimeZoneName();

}  // namespace temblor::server
