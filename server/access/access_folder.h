#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "engine/core/status.h"

namespace temblor::server {

// The folder of tokens and keys, locked against other writers for the life of this object.
// Meanwhile root's thread acts as the folder's owner, so that `sudo temblor invite` leaves files
// that the service can read, and cannot be led by a link to write anywhere else.
class AccessFolder {
 public:
  // Makes the folder if need be, for its owner's eyes only.
  static absl::StatusOr<std::unique_ptr<AccessFolder>> Lock(const std::filesystem::path& path);
  AccessFolder(const AccessFolder&) = delete;
  AccessFolder& operator=(const AccessFolder&) = delete;
  ~AccessFolder();

  const std::filesystem::path& path() const { return path_; }

  // Nothing if there is no such file.
  absl::StatusOr<std::optional<std::string>> Read(const char* name) const;
  // After a power cut the file is either as it was or complete.
  absl::Status Write(const char* name, string_view bytes) const;

 private:
  explicit AccessFolder(std::filesystem::path path) : path_(std::move(path)) {}

  void ActAsOwner();

  const std::filesystem::path path_;
  int descriptor_ = -1;
  bool acting_ = false;
};

inline constexpr size_t kMaxAccessFileBytes = 16 << 20;

}  // namespace temblor::server
