// Presets and kept room settings as the log's `settings` table holds them: inputs, in JSON.
#pragma once

#include <string>
#include <vector>

#include "engine/scene/scene.h"

namespace temblor::server {

struct StoredInputs {
  std::vector<Input> inputs;
  // Of a room's setting: the name of the scene in which it was made, if that is known, and the
  // inputs that would give the value which that scene had.
  std::string scene;
  std::vector<Input> replaced;
};

std::string EncodeInputs(const StoredInputs& stored);

// Also reads what version 0.1.0 wrote, which takes a scene to understand. The inputs need not fit
// that scene.
absl::StatusOr<StoredInputs> DecodeInputs(string_view bytes, const Scene& scene);

}  // namespace temblor::server
