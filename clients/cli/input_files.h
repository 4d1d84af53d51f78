#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/scene/scene.h"

namespace temblor::cli {

// The files that a command reads, so that it writes over none of them.
class InputFiles {
 public:
  // `what` completes "FILE is ...".
  void Add(std::filesystem::path path, std::string what);
  // The scene that LoadScene gave for `file_or_name`, and the files that it refers to.
  void AddScene(const std::string& file_or_name, const SceneSource& source);

  // Refuses one of them under any name, through symbolic and hard links too.
  absl::Status CheckOutput(const std::filesystem::path& output) const;

 private:
  struct File {
    std::filesystem::path path;
    std::string what;
  };

  std::vector<File> files_;
};

}  // namespace temblor::cli
