#include "base/scene_file.h"

#include <absl/strings/strip.h>

#include "base/asset_pool.h"
#include "base/built_in_sounds.h"
#include "base/clip_file.h"
#include "base/file_origins.h"
#include "base/files.h"
#include "base/log.h"
#include "base/scene_checks.h"
#include "base/text_decoding.h"
#include "engine/core/names.h"
#include "engine/scene/built_in.h"

namespace temblor {
namespace {

absl::StatusOr<std::string> ReadTextFile(const std::filesystem::path& path) {
  // UTF-32 takes four bytes for each of ours.
  const absl::StatusOr<std::string> bytes = ReadFile(path, 4 * kMaxSceneBytes);
  if (!bytes.ok()) return Invalid(bytes.status().message());
  absl::StatusOr<std::string> text = DecodeText(*bytes);
  if (!text.ok()) return Within(path.string(), text.status());
  if (NeedsCodePage(*bytes)) {
    Log("scene", path.string(),
        " is not UTF-8, so it is read as Windows-1252. If a name or title looks wrong, save it as "
        "UTF-8");
  }
  return text;
}

absl::StatusOr<Asset> ReadAsset(const std::filesystem::path& path, Parameter::Type type) {
  if (type == Parameter::Type::kSoundFile) return ReadClip(path);
  ASSIGN_OR_RETURN(std::string text, ReadTextFile(path));
  return MakeAsset(std::move(text));
}

}  // namespace

absl::StatusOr<std::shared_ptr<const Scene>> LoadScene(const std::string& file_or_name,
                                                       const std::vector<std::string>& overrides) {
  const std::filesystem::path path(file_or_name);
  std::error_code error;
  const bool is_file =
      std::filesystem::exists(path, error) && !std::filesystem::is_directory(path, error);
  SceneSource source{.overrides = overrides};
  if (is_file || path.has_parent_path() || path.has_extension()) {
    ASSIGN_OR_RETURN(source.text, ReadTextFile(path));
    ASSIGN_OR_RETURN(source.name, DecodeText(path.filename().string()));
  } else {
    const std::vector<BuiltInScene> scenes = BuiltInScenes();
    ASSIGN_OR_RETURN(const int found, FindNamed("scene or file", file_or_name, scenes));
    source.name = scenes[found].name;
    source.text = scenes[found].text;
  }
  ASSIGN_OR_RETURN(const FileOrigins origins, FileOrigins::Find(source, path.parent_path()));
  const AssetLoader load_asset = [&](const std::string& name, Parameter::Type type) {
    string_view sound = name;
    if (type == Parameter::Type::kSoundFile && absl::ConsumePrefix(&sound, "built-in:"))
      return MakeBuiltInSound(sound);
    return ReadAsset(origins.PathOf(name), type);
  };
  ASSIGN_OR_RETURN(auto scene, ParseScene(std::move(source), load_asset));
  RETURN_IF_ERROR(CheckOutsideEngine(*scene));
  return scene;
}

}  // namespace temblor
