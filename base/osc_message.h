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

// A message as it came. One that cannot be read leaves the others of its bundle whole.
struct Received {
  Message message;      // True, false and impulse become 1, 0 and 1.
  std::string types;    // Its type tags, as in "if". Empty if it is damaged.
  absl::Status status;  // Unless this is OK, only the message's address counts.
};

// Whether it begins as a message or a bundle does.
bool IsOsc(string_view packet);

// A message, or those of a bundle in order. Time tags are ignored.
absl::StatusOr<std::vector<Received>> Decode(string_view packet);

}  // namespace temblor::osc
