#include "server/editing/held_files.h"

#include <absl/strings/str_replace.h>

#include "base/scene_file.h"
#include "base/text_decoding.h"
#include "engine/core/names.h"
#include "engine/scene/review.h"
#include "server/log/reader.h"

namespace temblor::server {

std::filesystem::path HeldFiles::folder() const {
  return options_.scene_file.value_or("").parent_path();
}

// A scene that was sent has named no others, so all that the log has of this scene can be trusted.
std::set<std::string> HeldFiles::Names(const Scene& playing) const {
  std::set<std::string> names;
  for (const std::string& name : uploads_.Names()) names.insert(name);
  for (const Scene* scene : {&playing, options_.scene.get()}) {
    for (const auto& [name, asset] : scene->source.assets) names.emplace(FileNameOf(name));
  }
  const absl::StatusOr<LogReader> log = LogReader::Open(options_.database);
  if (!log.ok()) return names;
  for (const std::string& name :
       log->FilesOfScene(playing.source.name).value_or(std::vector<std::string>()))
    names.emplace(FileNameOf(name));
  return names;
}

// Its owner may have added one since it was last loaded.
bool HeldFiles::IsInSceneFile(const std::string& name) const {
  if (!options_.scene_file) return false;
  const absl::StatusOr<std::string> text = ReadSceneText(*options_.scene_file);
  bool named = false;
  const auto read = [&](const FileRequest& file, const std::filesystem::path& path) {
    named = named || file.name == name;
    return named ? absl::CancelledError() : ReadAsset(file, path);
  };
  LoadSceneText({"", text.value_or(""), options_.overrides}, folder(), read).IgnoreError();
  return named;
}

absl::StatusOr<Asset> HeldFiles::Read(const FileRequest& file, const std::filesystem::path& path,
                                      const Scene& playing) const {
  if (const std::optional<std::filesystem::path> waiting = uploads_.PathOf(file.name)) {
    absl::StatusOr<Asset> asset = ReadAsset(file, *waiting);
    if (asset.ok()) return asset;
    const std::string message(asset.status().message());
    return Invalid(absl::StrReplaceAll(message, {{waiting->string(), file.name}}));
  }
  if (!Names(playing).contains(file.name) && !IsInSceneFile(file.name)) {
    return Invalid("the server does not hold ", Quoted(file.name),
                   "; upload it, or name it in the scene's file on the server");
  }
  if (options_.scene_file) return ReadAsset(file, path);
  // A built-in scene has no folder.
  ASSIGN_OR_RETURN(const LogReader log, LogReader::Open(options_.database));
  return log.FileOfScene(playing.source.name, file.AssetName());
}

absl::StatusOr<std::shared_ptr<const Scene>> HeldFiles::Load(const std::string& text,
                                                             const Scene& playing,
                                                             Reading reading) {
  SceneSource source{.name = options_.scene->source.name, .overrides = options_.overrides};
  ASSIGN_OR_RETURN(source.text, DecodeText(text));
  Assets read_now;
  const auto read = [&](const FileRequest& file,
                        const std::filesystem::path& path) -> absl::StatusOr<Asset> {
    const std::string name = file.AssetName();
    for (const Assets* known : {&std::as_const(last_read_), &playing.source.assets}) {
      if (reading == Reading::kFromMemory && known->contains(name))
        return read_now[name] = known->at(name);
    }
    ASSIGN_OR_RETURN(const Asset asset, Read(file, path, playing));
    return read_now[name] = asset;
  };
  absl::StatusOr<std::shared_ptr<const Scene>> scene =
      LoadSceneText(std::move(source), folder(), read);
  // A mistake may have stopped it short of some files that it will need again.
  if (!scene.ok()) read_now.merge(last_read_);
  last_read_ = CheckAssetSizes(read_now).ok() ? std::move(read_now) : Assets();
  RETURN_IF_ERROR(scene.status());
  RETURN_IF_ERROR(CheckRoutedSpeakers(**scene));
  RETURN_IF_ERROR(CheckCanBeServed(**scene));
  return scene;
}

}  // namespace temblor::server
