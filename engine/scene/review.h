// Faults that ParseScene lets through, because a logged session that has them must still replay.
// They are looked for where a person hands in a scene or an input.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/scene/part_settings.h"

namespace temblor {

// Refuses a route or a cue to a speaker that its room lacks.
absl::Status CheckRoutedSpeakers(const Scene& scene);

// Refuses a scene whose state could outgrow kMaxStateBytes, or whose single ticks would hold up a
// mute or a stop. It can still be rendered.
absl::Status CheckCanBeServed(const Scene& scene);

// A sentence if the scene is likely to be slower than real time in some of its combinations.
std::optional<std::string> FindOverload(const Scene& scene);

// A sentence for each list and route that reaches past the last particle or voice, or
// into a gap among the outputs, and for a `sigma` that no room uses.
std::vector<std::string> FindIdleItems(const Scene& scene);

// Those, and the models' own warnings.
std::vector<std::string> FindWarnings(const Scene& scene);

// What FindIdleItems would say of an input to this part, which has `settings` once the input has
// been applied.
std::optional<std::string> FindIdleItem(const PartSettings& settings, const Input& input);

}  // namespace temblor
