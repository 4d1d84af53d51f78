#include "clients/cli/input_files.h"

#include <algorithm>

#include <absl/strings/match.h>

#include "engine/core/names.h"

namespace temblor::cli {

void InputFiles::Add(std::filesystem::path path, std::string what) {
  files_.push_back({std::move(path), std::move(what)});
}

void InputFiles::AddScene(const std::string& file_or_name, const SceneSource& source) {
  const std::filesystem::path path(file_or_name);
  Add(path, "the scene");
  for (const auto& asset : source.assets) {
    const std::string& name = asset.first;
    const std::string what = "the scene's file " + Quoted(name);
    Add(path.parent_path() / name, what);
    if (std::any_of(source.overrides.begin(), source.overrides.end(),
                    [&](const std::string& text) { return absl::StrContains(text, name); })) {
      Add(name, what);
    }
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
