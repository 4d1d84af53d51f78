#pragma once

#include <filesystem>

#include <nlohmann/json_fwd.hpp>

namespace temblor::test {

// A file of the project, such as "docs/reference/scenes.md".
std::filesystem::path SourcePath(const std::string& relative);

// Values computed from the papers' equations by a separate program: tests/data/reference.json.
const nlohmann::json& Reference();

// An empty folder that is removed afterwards.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

}  // namespace temblor::test
