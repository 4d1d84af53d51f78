#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/scene/scene.h"

namespace temblor {

// Loads a scene file or a built-in scene, with the files that it refers to. Those are relative to
// the scene's own folder, or to the working directory when `--set` names them.
absl::StatusOr<std::shared_ptr<const Scene>> LoadScene(
    const std::string& file_or_name, const std::vector<std::string>& overrides = {});

// Nothing if LoadScene takes it for a built-in scene's name.
std::optional<std::filesystem::path> SceneFileOf(const std::string& file_or_name);

// The steps of LoadScene. `read` is given where the file would be, and may refuse it.
using FileReader =
    std::function<absl::StatusOr<Asset>(const FileRequest&, const std::filesystem::path&)>;
absl::StatusOr<std::string> ReadSceneText(const std::filesystem::path& file);
absl::StatusOr<std::shared_ptr<const Scene>> LoadSceneText(SceneSource source,
                                                           const std::filesystem::path& folder,
                                                           const FileReader& read);
absl::StatusOr<Asset> ReadAsset(const FileRequest& file, const std::filesystem::path& path);

}  // namespace temblor
