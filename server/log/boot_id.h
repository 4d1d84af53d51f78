#pragma once

#include <optional>
#include <string>

namespace temblor::server {

// Changes whenever the monotonic clock starts again. Nothing, where the system does not tell.
const std::optional<std::string>& BootId();

}  // namespace temblor::server
