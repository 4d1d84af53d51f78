// The files that a scene refers to. They travel with it, to the nodes and into the log.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor {

// By the name that the scene uses. Text is in UTF-8. Sound is as EncodeClip gives it: decoded once,
// where the scene is loaded, so that every node has the same samples.
using Assets = std::map<std::string, std::string>;

inline constexpr size_t kMaxAssetBytes = 16 << 20;  // All of a scene's together.

absl::Status CheckAssetSizes(const Assets& assets);

// A recorded sound in mono, within ±1.
struct Clip {
  int sample_rate = 0;
  std::vector<float> samples;
};

std::string EncodeClip(const Clip& clip);

absl::StatusOr<Clip> FindClip(const Assets& assets, const std::string& name);
absl::StatusOr<string_view> FindText(const Assets& assets, const std::string& name);

}  // namespace temblor
