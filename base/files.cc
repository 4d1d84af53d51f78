#include "base/files.h"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <utility>

#include <fcntl.h>
#include <unistd.h>

namespace temblor {
namespace {

namespace fs = std::filesystem;

absl::Status FileError(string_view verb, const fs::path& path, int error = errno) {
  const std::string message =
      absl::StrCat("cannot ", verb, " ", path.string(), ": ", std::strerror(error));
  return error == ENOENT ? absl::NotFoundError(message) : absl::FailedPreconditionError(message);
}

using OpenFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

OpenFile Open(const fs::path& path, const char* mode) {
  return {std::fopen(path.c_str(), mode), std::fclose};
}

}  // namespace

absl::StatusOr<std::string> ReadFile(const fs::path& path, size_t max_bytes) {
  const OpenFile file = Open(path, "rbe");
  if (!file) return FileError("read", path);
  std::string bytes;
  char piece[1 << 16];
  while (const size_t size = std::fread(piece, 1, sizeof piece, file.get())) {
    bytes.append(piece, size);
    if (bytes.size() > max_bytes)
      return Invalid(path.string(), " is too large: the limit is ", max_bytes, " bytes");
  }
  if (std::ferror(file.get()) != 0) return FileError("read", path);
  return bytes;
}

absl::StatusOr<PendingFile> PendingFile::Create(const fs::path& destination) {
  std::error_code error;
  const fs::file_status status = fs::status(destination, error);
  if (fs::is_directory(status)) return FileError("write", destination, EISDIR);
  // A device such as /dev/null must be written to, not replaced.
  if (fs::is_other(status)) return PendingFile(destination, {});

  const fs::path target =
      fs::is_regular_file(status) ? fs::canonical(destination, error) : destination;
  const fs::path path =
      target.parent_path() / absl::StrCat(".", target.filename().string(), ".", getpid(), ".part");
  if (!Open(path, "wbe")) return FileError("write", destination);
  if (fs::is_regular_file(status)) fs::permissions(path, status.permissions(), error);
  return PendingFile(path, target);
}

PendingFile::PendingFile(PendingFile&& other) noexcept
    : path_(std::move(other.path_)), destination_(std::exchange(other.destination_, {})) {}

PendingFile::~PendingFile() {
  if (!destination_.empty()) unlink(path_.c_str());
}

absl::Status PendingFile::Write(string_view bytes) const {
  const bool is_device = destination_.empty();
  const OpenFile file = Open(path_, "wbe");
  if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
      std::fflush(file.get()) != 0 || (!is_device && fsync(fileno(file.get())) != 0)) {
    return FileError("write", is_device ? path_ : destination_);
  }
  return absl::OkStatus();
}

absl::Status PendingFile::Commit() {
  if (destination_.empty()) return absl::OkStatus();
  if (std::rename(path_.c_str(), destination_.c_str()) != 0)
    return FileError("write", destination_);
  destination_.clear();
  return absl::OkStatus();
}

absl::Status WriteFile(const fs::path& path, string_view bytes) {
  ASSIGN_OR_RETURN(PendingFile pending, PendingFile::Create(path));
  RETURN_IF_ERROR(pending.Write(bytes));
  return pending.Commit();
}

}  // namespace temblor
