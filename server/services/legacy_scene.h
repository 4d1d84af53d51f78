// Scenes for the nodes and gateways of version 0.1.0, which read format 1, refuse a key that they
// do not know, and need the files sent along.
#pragma once

#include "engine/scene/scene.h"

namespace temblor::server {

enum class LegacyReader { kNode, kGateway };

// The scene's source as it is, or else rewritten so that it means the same to that reader.
// FailedPrecondition, with a word to update the reader, if that cannot be done.
absl::StatusOr<SceneSource> LegacySource(const Scene& scene, LegacyReader reader);

}  // namespace temblor::server
