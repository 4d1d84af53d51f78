// Presets and kept room settings as version 0.1.0 stored them: lines such as "sand.h=2". A room's
// setting begins with a line on the scene's value, such as "# in place of the default 0 []".
#pragma once

#include "server/steering/stored_inputs.h"

namespace temblor::server {

absl::StatusOr<StoredInputs> ReadLegacySettings(string_view lines, const Scene& scene);

// That version wrote every parameter into a preset, so the number of a default that the scene
// leaves alone is taken for one that nobody had set. The inputs must fit the scene.
void UnsetLegacyDefaults(const Scene& scene, std::vector<Input>& inputs);

}  // namespace temblor::server
