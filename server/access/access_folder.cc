#include "server/access/access_folder.h"

#include <cerrno>
#include <cstring>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/fsuid.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"

namespace temblor::server {
namespace {

absl::Status FolderError(string_view verb, const std::filesystem::path& path, int error = errno) {
  return absl::FailedPreconditionError(
      absl::StrCat("cannot ", verb, " ", path.string(), ": ", std::strerror(error),
                   error == EACCES ? "; run this as the server's user, or with sudo" : ""));
}

bool WriteAndSync(int file, string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written < 0) return false;
    bytes.remove_prefix(written);
  }
  return fsync(file) == 0;
}

}  // namespace

absl::StatusOr<std::unique_ptr<AccessFolder>> AccessFolder::Lock(
    const std::filesystem::path& path) {
  if (path.empty()) return Invalid("--access: name a folder");
  std::error_code error;
  // Without a final slash, which would hide a link and make the folder its own parent.
  const std::filesystem::path whole = (std::filesystem::absolute(path, error) / "").parent_path();
  std::unique_ptr<AccessFolder> folder(new AccessFolder(whole));
  if (geteuid() == 0) folder->ActAsOwner();
  std::filesystem::create_directories(whole.parent_path(), error);
  if (error) return FolderError("make", whole, error.value());
  if (mkdir(whole.c_str(), S_IRWXU) != 0 && errno != EEXIST) return FolderError("make", whole);
  folder->descriptor_ = open(whole.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder->descriptor_ < 0 || flock(folder->descriptor_, LOCK_EX) != 0)
    return FolderError("open", whole);
  return folder;
}

AccessFolder::~AccessFolder() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!acting_) return;
  setfsuid(geteuid());
  setfsgid(getegid());
}

void AccessFolder::ActAsOwner() {
  for (std::filesystem::path at = path_; at.has_relative_path(); at = at.parent_path()) {
    struct stat about {};
    if (lstat(at.c_str(), &about) != 0) continue;
    setfsgid(about.st_gid);
    setfsuid(about.st_uid);
    acting_ = true;
    return;
  }
}

absl::StatusOr<std::optional<std::string>> AccessFolder::Read(const char* name) const {
  absl::StatusOr<std::string> bytes = ReadFile(path_ / name, kMaxAccessFileBytes);
  if (absl::IsNotFound(bytes.status())) return std::nullopt;
  RETURN_IF_ERROR(bytes.status());
  return *std::move(bytes);
}

absl::Status AccessFolder::Write(const char* name, string_view bytes) const {
  const std::string part = absl::StrCat(name, ".part");
  unlinkat(descriptor_, part.c_str(), 0);
  const int file =
      openat(descriptor_, part.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (file < 0) return FolderError("write", path_ / name);
  const bool done = WriteAndSync(file, bytes) &&
                    renameat(descriptor_, part.c_str(), descriptor_, name) == 0 &&
                    fsync(descriptor_) == 0;
  const int error = errno;
  close(file);
  if (done) return absl::OkStatus();
  unlinkat(descriptor_, part.c_str(), 0);
  return FolderError("write", path_ / name, error);
}

}  // namespace temblor::server
