#include "base/scene_file.h"

#include <absl/strings/strip.h>

#include "base/asset_pool.h"
#include "base/built_in_sounds.h"
#include "base/clip_file.h"
#include "base/file_endings.h"
#include "base/file_origins.h"
#include "base/files.h"
#include "base/log.h"
#include "base/scene_checks.h"
#include "base/text_decoding.h"
#include "engine/core/names.h"
#include "engine/scene/built_in.h"
#include "engine/table/data_table.h"

namespace temblor {
namespace {

// UTF-32 takes four bytes for each of ours.
absl::StatusOr<std::string> ReadTextFile(const std::filesystem::path& path,
                                         size_t max_bytes = 4 * kMaxSceneBytes) {
  const absl::StatusOr<std::string> bytes = ReadFile(path, max_bytes);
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

}  // namespace

absl::StatusOr<Asset> ReadAsset(const FileRequest& file, const std::filesystem::path& path) {
  if (file.type == Parameter::Type::kSoundFile) return ReadClip(path);
  ASSIGN_OR_RETURN(std::string bytes,
                   file.convert ? ReadTextFile(path, kMaxTableBytes) : ReadTextFile(path));
  if (file.convert) {
    ASSIGN_OR_RETURN(bytes, file.convert(bytes));
  }
  return MakeAsset(std::move(bytes));
}

absl::StatusOr<std::string> ReadSceneText(const std::filesystem::path& file) {
  absl::StatusOr<std::string> text = ReadTextFile(file);
  std::error_code error;
  if (KindOf(file) != FileKind::kCsv || !std::filesystem::exists(file, error) ||
      std::filesystem::is_directory(file, error) || (text.ok() && ParseToml(*text, "").ok()))
    return text;
  return Invalid(file.string(), " is a table; make a scene of it with: temblor sonify ",
                 file.string(), " -o piece.toml");
}

std::optional<std::filesystem::path> SceneFileOf(const std::string& file_or_name) {
  const std::filesystem::path path(file_or_name);
  std::error_code error;
  const bool is_file =
      std::filesystem::exists(path, error) && !std::filesystem::is_directory(path, error);
  if (is_file || path.has_parent_path() || path.has_extension()) return path;
  return std::nullopt;
}

absl::StatusOr<std::shared_ptr<const Scene>> LoadSceneText(SceneSource source,
                                                           const std::filesystem::path& folder,
                                                           const FileReader& read) {
  ASSIGN_OR_RETURN(const FileOrigins origins, FileOrigins::Find(source, folder));
  const AssetLoader load_asset = [&](const FileRequest& file) {
    string_view sound = file.name;
    if (file.type == Parameter::Type::kSoundFile && absl::ConsumePrefix(&sound, "built-in:"))
      return MakeBuiltInSound(sound);
    return read(file, origins.PathOf(file.name));
  };
  ASSIGN_OR_RETURN(auto scene, ParseScene(std::move(source), load_asset));
  RETURN_IF_ERROR(CheckOutsideEngine(*scene));
  return scene;
}

absl::StatusOr<std::shared_ptr<const Scene>> LoadScene(const std::string& file_or_name,
                                                       const std::vector<std::string>& overrides) {
  const std::optional<std::filesystem::path> file = SceneFileOf(file_or_name);
  SceneSource source{.overrides = overrides};
  if (file) {
    ASSIGN_OR_RETURN(source.text, ReadSceneText(*file));
    ASSIGN_OR_RETURN(source.name, DecodeText(file->filename().string()));
  } else {
    const std::vector<BuiltInScene> scenes = BuiltInScenes();
    ASSIGN_OR_RETURN(const int found, FindNamed("scene or file", file_or_name, scenes));
    source.name = scenes[found].name;
    source.text = scenes[found].text;
  }
  return LoadSceneText(std::move(source), file.value_or("").parent_path(), ReadAsset);
}

}  // namespace temblor
