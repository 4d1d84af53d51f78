#pragma once

#include "engine/model/assets.h"

namespace temblor {

// Renders one of BuiltInSounds, for a scene that has no recording of its own yet. From then on it
// travels and is logged like any file.
absl::StatusOr<Asset> MakeBuiltInSound(string_view name);

}  // namespace temblor
