#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/scene/scene.h"

namespace temblor {

// Loads a scene file or a built-in scene, with the files that it refers to. Those are relative to
// the scene's own folder, or to the working directory when `--set` names them.
absl::StatusOr<std::shared_ptr<const Scene>> LoadScene(
    const std::string& file_or_name, const std::vector<std::string>& overrides = {});

}  // namespace temblor
