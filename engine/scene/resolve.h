// Finds what an input's names refer to, and refuses it unless the scene allows it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/scene/scene.h"

namespace temblor {

struct Resolved {
  int target = 0;           // A part, a sensor or a cue.
  int row = 0;              // Of the parameter or action.
  std::optional<int> item;  // From 0.
};

absl::StatusOr<Resolved> Resolve(const Scene& scene, const Input& input);

// A live parameter, or one item of it.
absl::StatusOr<Resolved> ResolveParameter(const Scene& scene, string_view target, string_view name,
                                          std::optional<int> index);

// Whether the input sets one of a room's controls, or does one of its actions.
bool IsForRoom(const Scene& scene, const Input& input);

// Makes it a hold, if it mutes a room whose mute a route or a cue writes.
void HoldMute(const Scene& scene, Input& input);

// From an index as people count to one from 0.
absl::StatusOr<std::optional<int>> ResolveIndex(std::optional<int> index, int max_index);

// The range of NAME.combination, which is set as if it were a parameter.
Parameter CombinationParameter(const PartSpec& part);

// With initial values for those left out.
std::vector<double> CompleteArguments(const Action& action, std::span<const double> given);

}  // namespace temblor
