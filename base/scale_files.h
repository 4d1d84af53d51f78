#pragma once

#include "engine/scene/scene.h"

namespace temblor {

// For a scene that a person hands in: refuses a `scale_file` that is a keyboard map. A scene of
// format 1 must play as it did, and gets a warning.
absl::Status CheckScaleFiles(const Scene& scene);

}  // namespace temblor
