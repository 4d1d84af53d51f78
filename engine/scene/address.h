// Turns what a person asks of a scene into inputs, with the scene's own spelling of each name.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/scene/scene.h"

namespace temblor {

// "sand.h", or "web.mass[3]".
struct Address {
  std::string target;
  std::string name;
  std::optional<int> index;  // From 1.
};

absl::StatusOr<Address> ParseAddress(string_view text);

// The two sides of "sand.h=2".
absl::StatusOr<std::pair<std::string, Setting>> ParseAssignment(string_view text);

// Sets a live parameter, or an instrument's `combination`. The text "cycle" hands a pinned
// parameter back to the combinations, and "default" unsets it.
absl::StatusOr<Input> SetInput(const Scene& scene, string_view address, const Setting& value);

// "sand.h=2".
absl::StatusOr<Input> SetInput(const Scene& scene, string_view assignment);

// "web.drag[3]" with its arguments.
absl::StatusOr<Input> ActionInput(const Scene& scene, string_view address,
                                  std::span<const double> arguments);

}  // namespace temblor
