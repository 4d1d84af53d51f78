#pragma once

#include <optional>
#include <span>
#include <stop_token>
#include <string>

#include "proto/endpoint.h"
#include "sensor-gateway/simulator/recording.h"

namespace temblor::gateway {

// Sends each ping at its time, as Temblor's own sketch would. Fails if the gateway is silent or
// refuses a reading. Gives how many it accepted.
absl::StatusOr<int> PlayAsBoard(const HostPort& gateway, const std::string& sensor,
                                const std::optional<std::string>& key, std::span<const Ping> pings,
                                std::stop_token stop);

}  // namespace temblor::gateway
