#pragma once

#include <filesystem>
#include <set>
#include <string>

#include "engine/scene/scene.h"

namespace temblor {

// Where a scene's files are: relative to the working directory if an override gave the name, and
// otherwise beside the scene.
class FileOrigins {
 public:
  // A scene knows each file by one name. So if an override gives a name that the text uses for
  // another file, this rewrites that override, as from "rain.wav" to "./rain.wav".
  static absl::StatusOr<FileOrigins> Find(SceneSource& source, std::filesystem::path scene_folder);

  std::filesystem::path PathOf(const std::string& name) const {
    return from_overrides_.contains(name) ? std::filesystem::path(name) : scene_folder_ / name;
  }

 private:
  std::filesystem::path scene_folder_;
  std::set<std::string> from_overrides_;
};

}  // namespace temblor
