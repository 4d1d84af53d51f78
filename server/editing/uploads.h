#pragma once

#include <deque>
#include <filesystem>
#include <mutex>
#include <optional>
#include <string>

#include "engine/core/status.h"

namespace temblor::server {

// Files that have been sent for a scene, until one that names them is saved. A caller chooses no
// path: a file is called after its content, so it never replaces another. Any thread may call any
// method.
class Uploads {
 public:
  // Beside a scene's file, this folder has those that it uses.
  static constexpr const char* kFolder = "uploads";

  // They wait in `folder`, which this empties now and in the end.
  explicit Uploads(std::filesystem::path folder);
  Uploads(const Uploads&) = delete;
  Uploads& operator=(const Uploads&) = delete;
  ~Uploads();

  // Gives an id for the next two. The oldest files give way when too many wait.
  absl::StatusOr<std::string> Begin(const std::string& original_name);
  absl::Status Append(const std::string& id, string_view bytes);
  // Gives what a scene calls the file, such as "uploads/rain-3fa9c1d2.wav".
  absl::StatusOr<std::string> Finish(const std::string& id);

  std::vector<std::string> Names() const;
  // Where the file of that name waits, if it does.
  std::optional<std::filesystem::path> PathOf(const std::string& name) const;
  // Copies it to that name beside a scene, if it waits here.
  absl::Status Install(const std::string& name, const std::filesystem::path& scene_folder) const;

 private:
  struct Upload {
    std::string id;  // Also its name in `folder_`.
    std::string stem;
    std::string ending;
    size_t size = 0;
    std::string name;  // Once it is finished.
  };

  absl::StatusOr<Upload*> FindUnfinished(const std::string& id);
  void MakeRoom(const Upload* kept);

  const std::filesystem::path folder_;
  mutable std::mutex mutex_;
  std::deque<Upload> uploads_;  // The oldest first.
  int64_t begun_ = 0;
};

}  // namespace temblor::server
