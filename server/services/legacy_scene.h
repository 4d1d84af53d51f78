// Scenes for the nodes and gateways of version 0.1.0, which read format 1, refuse a key that they
// do not know, and need the files sent along.
#pragma once

#include "engine/scene/scene.h"

namespace temblor::server {

enum class LegacyReader { kNode, kGateway };

// The scene's source as it is, or else rewritten so that it means the same to that reader.
// FailedPrecondition, with a word to update the reader, if that cannot be done.
absl::StatusOr<SceneSource> LegacySource(const Scene& scene, LegacyReader reader);

// Whether it gives a value to a parameter that version 0.1.0 did not have.
bool SetsLaterParameter(const Scene& scene, const Input& input);

// Keeps a hand from silencing `node`, which is of version 0.1.0. A hold becomes a plain setting,
// with a note, and a parameter that it does not know is refused.
absl::Status KeepPlayableBy(const std::string& node, const Scene& scene, std::vector<Input>& inputs,
                            std::vector<std::string>& notes);

}  // namespace temblor::server
