#pragma once

#include <string>
#include <vector>

#include "engine/timeline/engine.h"

namespace temblor::server {

struct TextWithValues {
  std::string text;
  std::vector<std::string> written;  // "sand.h".
  std::vector<std::string> notes;    // On values that have no place in the text.
};

// Writes what hands and cues have set, and the combinations, into a scene's text. All else in it
// stays as it is, comments too. What routes write is left out, and so are a room's `mute` and
// `open`, with which the piece would start silent.
absl::StatusOr<TextWithValues> WriteValues(std::string text, const SceneSettings& playing);

}  // namespace temblor::server
