// OSC messages, and their bytes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "engine/core/status.h"

namespace temblor::osc {

using Argument = std::variant<int32_t, float, double, std::string>;

struct Message {
  std::string address;
  std::vector<Argument> arguments;
};

// Empty for text. A float gives the decimal that its sender meant: 0.1, not 0.10000000149.
std::optional<double> NumberOf(const Argument& argument);

std::string Encode(const Message& message);

// A message, or those of a bundle in order. True, false and impulse become 1, 0 and 1.
absl::StatusOr<std::vector<Message>> Decode(string_view packet);

}  // namespace temblor::osc
