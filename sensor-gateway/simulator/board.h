#pragma once

#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <string>

#include "proto/endpoint.h"
#include "sensor-gateway/simulator/recording.h"
#include "sensor-gateway/transports/device.h"

namespace temblor::gateway {

// Sends each ping at its time, as Temblor's own sketch would. Fails if the gateway is silent or
// refuses a reading. Gives how many it accepted.
absl::StatusOr<int> PlayAsBoard(const HostPort& gateway, const std::string& sensor,
                                const std::optional<std::string>& key, std::span<const Ping> pings,
                                std::stop_token stop);

// Sends one value, state or distance, as text.
absl::Status SendReading(const HostPort& gateway, const std::string& sensor,
                         const std::optional<std::string>& key, string_view reading,
                         std::stop_token stop);

// Sends each line of `input` as it comes, to be read as if from the sensor's own board. A line that
// is refused goes to `on_refusal` with its number, and the next is tried. Gives how many were
// accepted.
absl::StatusOr<int64_t> SendLines(const HostPort& gateway, const std::string& sensor,
                                  const std::optional<std::string>& key, const Descriptor& input,
                                  const std::function<void(int64_t, string_view)>& on_refusal,
                                  std::stop_token stop);

}  // namespace temblor::gateway
