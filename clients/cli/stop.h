#pragma once

#include <chrono>
#include <optional>
#include <stop_token>

namespace temblor::cli {

// A token that stops on SIGINT or SIGTERM, or after `limit`. If stopping then takes more than two
// seconds, another signal ends the program at once.
std::stop_token StopOnSignal(std::optional<std::chrono::microseconds> limit = std::nullopt);

}  // namespace temblor::cli
