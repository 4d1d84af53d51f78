#pragma once

#include "engine/scene/scene.h"

namespace temblor {

// Refuses mistakes in the parts of a scene that the engine leaves to others.
absl::Status CheckOutsideEngine(const Scene& scene);

}  // namespace temblor
