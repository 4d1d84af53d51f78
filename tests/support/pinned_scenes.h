#pragma once

#include <vector>

#include "engine/scene/scene.h"

namespace temblor::test {

// Scenes whose states are pinned besides each model's own, by the revision that brought them. They
// reach the arithmetic that those do not. Add to them, and never change one.
std::vector<SceneSource> PinnedScenes(uint32_t revision);

}  // namespace temblor::test
