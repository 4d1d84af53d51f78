// Presets and kept room settings as the log's `settings` table holds them: inputs, in JSON.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "engine/scene/scene.h"

namespace temblor::server {

struct StoredInputs {
  std::vector<Input> inputs;
  // Of a room's setting: the inputs that would give the value which the scene had when it was made,
  // and by the name of each scene that has had another value since, the items (from 0) concerned.
  std::vector<Input> replaced;
  std::map<std::string, std::set<int>> overruled;
  bool legacy = false;  // It was read from the text of version 0.1.0.
};

std::string EncodeInputs(const StoredInputs& stored);

// Also reads what version 0.1.0 wrote, which takes a scene to understand. The inputs need not fit
// that scene.
absl::StatusOr<StoredInputs> DecodeInputs(string_view bytes, const Scene& scene);

}  // namespace temblor::server
