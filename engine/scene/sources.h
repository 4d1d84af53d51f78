#pragma once

#include "engine/model/source.h"
#include "engine/scene/scene.h"

namespace temblor {

// A SourceFinder, for a scene whose instruments and sensors have been read.
absl::StatusOr<FoundSource> FindSource(const Scene& scene, string_view text);

// For each sensor, whether a route or an instrument takes its readings.
std::vector<bool> WhichSensorsAreRead(const Scene& scene);

}  // namespace temblor
