#include "clients/cli/input_files.h"

#include "base/file_origins.h"
#include "engine/core/names.h"

namespace temblor::cli {

void InputFiles::Add(std::filesystem::path path, std::string what) {
  files_.push_back({std::move(path), std::move(what)});
}

void InputFiles::AddScene(const std::string& file_or_name, const SceneSource& source) {
  const std::filesystem::path path(file_or_name);
  Add(path, "the scene");
  SceneSource copy = source;
  const absl::StatusOr<FileOrigins> origins = FileOrigins::Find(copy, path.parent_path());
  if (!origins.ok()) return;
  for (const auto& [name, asset] : source.assets) {
    const std::string file(FileNameOf(name));
    Add(origins->PathOf(file), "the scene's file " + Quoted(file));
  }
}

absl::Status InputFiles::CheckOutput(const std::filesystem::path& output) const {
  for (const File& file : files_) {
    std::error_code error;
    if (std::filesystem::is_regular_file(file.path, error) &&
        std::filesystem::equivalent(output, file.path, error)) {
      return Invalid(output.string(), " is ", file.what,
                     ", and would be overwritten; name another file");
    }
  }
  return absl::OkStatus();
}

}  // namespace temblor::cli
