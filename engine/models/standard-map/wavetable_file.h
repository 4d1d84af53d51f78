// Reads the parameter `wavetable`: one cycle, or several frames as Serum writes them.
#pragma once

#include <memory>
#include <vector>

#include "engine/model/model.h"
#include "engine/models/standard-map/wavetable.h"

namespace temblor::standard_map {

// One at least, or null for an instrument that has no file.
using Frames = std::shared_ptr<const std::vector<Wavetable>>;

// For `prepare`. It warns where the file may have been meant otherwise.
absl::StatusOr<Frames> LoadFrames(const ModelSource& source, ModelInfo& own);

}  // namespace temblor::standard_map
