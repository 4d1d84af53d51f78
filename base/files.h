#pragma once

#include <filesystem>
#include <string>

#include "engine/core/status.h"

namespace temblor {

// Refuses a folder, and a file of more than `max_bytes`. DecodeText makes text of the bytes.
absl::StatusOr<std::string> ReadFile(const std::filesystem::path& path, size_t max_bytes);

// A file that takes its name only when it is complete, so that a failure leaves an older one as it
// was.
class PendingFile {
 public:
  static absl::StatusOr<PendingFile> Create(const std::filesystem::path& destination);
  PendingFile(PendingFile&& other) noexcept;
  PendingFile& operator=(PendingFile&&) = delete;
  ~PendingFile();  // Removes what was not committed.

  // Where to write.
  const std::filesystem::path& path() const { return path_; }
  // Writes it whole, and through to the disk, so that no power cut can leave it empty.
  absl::Status Write(string_view bytes) const;
  absl::Status Commit();

 private:
  PendingFile(std::filesystem::path path, std::filesystem::path destination)
      : path_(std::move(path)), destination_(std::move(destination)) {}

  std::filesystem::path path_;
  std::filesystem::path destination_;
};

// Writes through a PendingFile.
absl::Status WriteFile(const std::filesystem::path& path, string_view bytes);

}  // namespace temblor
