#pragma once

#include <mutex>
#include <string>

#include "server/editing/held_files.h"
#include "server/installation/installation.h"
#include "temblor/v1/editor.pb.h"

namespace temblor::server {

// Opens, checks, saves and plays the texts of an editor. editor.proto says what each call does. Any
// thread may call any method.
class SceneEditor {
 public:
  // It must play live, and outlive this.
  explicit SceneEditor(Installation& installation);

  absl::StatusOr<v1::OpenedScene> Open();
  v1::CheckedScene Check(const std::string& text);
  absl::StatusOr<v1::AppliedScene> Apply(const v1::ApplySceneRequest& request,
                                         const std::string& sender);
  absl::StatusOr<v1::UploadReply> Upload(const v1::UploadRequest& request);

 private:
  // The file's bytes, or the text of the built-in scene as it plays.
  absl::StatusOr<std::string> Stored() const;
  // Gives what it has stored.
  absl::StatusOr<std::string> Save(const Scene& scene, const std::string& tag) const;

  Installation& installation_;
  const Options& options_;
  Uploads uploads_;
  std::mutex mutex_;
  HeldFiles files_;
};

}  // namespace temblor::server
