#pragma once

#include <filesystem>

#include "engine/model/assets.h"

namespace temblor {

// Any format that libsndfile knows, mixed to mono.
absl::StatusOr<Asset> ReadClip(const std::filesystem::path& path);

}  // namespace temblor
