#include "audio-node/network/file_cache.h"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <utility>
#include <vector>

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/strip.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/asset_pool.h"
#include "base/file_hash.h"

namespace temblor::node {
namespace {

namespace fs = std::filesystem;

constexpr char kPartial[] = ".part";

absl::Status CacheError(string_view verb, const fs::path& path, int error = errno) {
  return absl::UnavailableError(
      absl::StrCat("cannot ", verb, " ", path.string(), ": ", std::strerror(error)));
}

fs::path CachePath(const fs::path& folder, const Asset& file, string_view ending = "") {
  return folder / absl::StrCat(absl::BytesToHexString(HashBytes(file.hash)), ending);
}

// Whatever else is in the folder is left alone.
bool IsCacheName(string_view name) {
  absl::ConsumeSuffix(&name, kPartial);
  return name.size() == 2 * sizeof(FileHash) && std::ranges::all_of(name, absl::ascii_isxdigit);
}

// An open file, with any lock that is taken on it.
class LockedFile {
 public:
  LockedFile(fs::path path, int flags)
      : path_(std::move(path)), fd_(open(path_.c_str(), flags | O_CLOEXEC, 0644)) {}
  LockedFile(const LockedFile&) = delete;
  LockedFile& operator=(const LockedFile&) = delete;
  ~LockedFile() {
    if (mapped_ != MAP_FAILED) munmap(mapped_, mapped_bytes_);
    if (fd_ < 0) return;
    flock(fd_, LOCK_UN);  // Closing would leave the lock with a child process.
    close(fd_);
  }

  const fs::path& path() const { return path_; }
  int fd() const { return fd_; }
  bool Lock(int kind) const { return flock(fd_, kind | LOCK_NB) == 0; }

  size_t size() const {
    struct stat about {};
    return fstat(fd_, &about) == 0 ? about.st_size : 0;
  }

  // Whether no other node has renamed or removed it since it was opened.
  bool HasItsName() const {
    struct stat opened {};
    struct stat named {};
    return fstat(fd_, &opened) == 0 && stat(path_.c_str(), &named) == 0 &&
           opened.st_ino == named.st_ino;
  }

  // Maps it, if it is the `listed` file. The bytes last as long as this does.
  absl::StatusOr<string_view> MapChecked(const Asset& listed, const std::stop_token& stop) {
    const absl::Status wrong = absl::DataLossError(path_.string() + " does not match its hash");
    if (size() != listed.size) return wrong;
    if (mapped_ == MAP_FAILED) {
      mapped_bytes_ = std::max<size_t>(listed.size, 1);
      mapped_ = mmap(nullptr, mapped_bytes_, PROT_READ, MAP_SHARED, fd_, 0);
      if (mapped_ == MAP_FAILED) return CacheError("map", path_);
    }
    const string_view bytes(static_cast<const char*>(mapped_), listed.size);
    RETURN_IF_ERROR(ReadIn(bytes, stop));
    const std::optional<FileHash> hash = HashFile(bytes, stop);
    if (!hash) return absl::CancelledError("stopped");
    if (*hash != listed.hash) return wrong;
    return bytes;
  }

 private:
  // A bad sector is an error here, and would be a fatal signal for whoever touched it first.
  absl::Status ReadIn(string_view bytes, const std::stop_token& stop) const {
    std::string buffer(1 << 18, '\0');
    for (size_t at = 0; at < bytes.size() && !stop.stop_requested(); at += buffer.size()) {
      if (pread(fd_, buffer.data(), buffer.size(), static_cast<off_t>(at)) >= 0) continue;
      return absl::DataLossError(CacheError("read", path_).message());
    }
    return absl::OkStatus();
  }

  const fs::path path_;
  const int fd_;
  void* mapped_ = MAP_FAILED;
  size_t mapped_bytes_ = 0;
};

// It is not synced: a file that a power cut has spoilt fails its hash, and is fetched again.
class PartialCacheFile final : public PartialFile {
 public:
  PartialCacheFile(std::shared_ptr<LockedFile> file, Asset listed)
      : file_(std::move(file)), listed_(std::move(listed)) {}

  size_t size() const override { return file_->size(); }

  absl::Status Append(string_view bytes) override {
    while (!bytes.empty()) {
      const ssize_t written = write(file_->fd(), bytes.data(), bytes.size());
      if (written < 0) return Abandon("write");
      bytes.remove_prefix(written);
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Asset> Finish(const std::stop_token& stop) override {
    const absl::StatusOr<string_view> bytes = file_->MapChecked(listed_, stop);
    if (absl::IsDataLoss(bytes.status()) && ftruncate(file_->fd(), 0) != 0) return Abandon("write");
    RETURN_IF_ERROR(bytes.status());
    // If somebody has cleared the folder meanwhile, the mapping is still good.
    std::error_code error;
    fs::rename(file_->path(), CachePath(file_->path().parent_path(), listed_), error);
    file_->Lock(LOCK_SH);
    return MakeAsset(listed_.hash, *bytes, file_);
  }

 private:
  absl::Status Abandon(string_view verb) const {
    absl::Status status = CacheError(verb, file_->path());
    unlink(file_->path().c_str());
    return status;
  }

  const std::shared_ptr<LockedFile> file_;
  const Asset listed_;
};

}  // namespace

fs::path FileCache::DefaultFolder() {
  for (const auto& [variable, below] :
       {std::pair("XDG_CACHE_HOME", "temblor/files"), std::pair("HOME", ".cache/temblor/files")}) {
    const char* folder = std::getenv(variable);
    if (folder != nullptr && *folder != '\0') return fs::path(folder) / below;
  }
  return {};
}

absl::StatusOr<Asset> FileCache::Open(const Asset& listed, const std::stop_token& stop) const {
  if (folder_.empty()) return absl::NotFoundError("there is no cache");
  const auto file = std::make_shared<LockedFile>(CachePath(folder_, listed), O_RDONLY);
  if (file->fd() < 0) return absl::NotFoundError(CacheError("read", file->path()).message());
  file->Lock(LOCK_SH);
  const absl::StatusOr<string_view> bytes = file->MapChecked(listed, stop);
  if (absl::IsDataLoss(bytes.status()) && file->HasItsName()) unlink(file->path().c_str());
  RETURN_IF_ERROR(bytes.status());
  futimens(file->fd(), nullptr);  // The time of the last change stands for that of the last use.
  return MakeAsset(listed.hash, *bytes, file);
}

absl::StatusOr<std::unique_ptr<PartialFile>> FileCache::Begin(const Asset& listed) const {
  if (folder_.empty()) return absl::UnavailableError("neither XDG_CACHE_HOME nor HOME is set");
  std::error_code error;
  fs::create_directories(folder_, error);
  if (error) return CacheError("make", folder_, error.value());
  const auto file = std::make_shared<LockedFile>(CachePath(folder_, listed, kPartial),
                                                 O_RDWR | O_CREAT | O_APPEND);
  if (file->fd() < 0) return CacheError("write", file->path());
  const bool locked = file->Lock(LOCK_EX);
  if (!locked && errno != EWOULDBLOCK) return CacheError("lock", file->path());
  if (!locked || !file->HasItsName()) return absl::AlreadyExistsError("another node fetches it");
  if (const absl::Status room = MakeRoom(listed.size - std::min(file->size(), listed.size));
      !room.ok()) {
    unlink(file->path().c_str());
    return room;
  }
  return std::make_unique<PartialCacheFile>(file, listed);
}

size_t FileCache::BytesFetched(const Asset& listed) const {
  return LockedFile(CachePath(folder_, listed, kPartial), O_RDONLY).size();
}

absl::Status FileCache::MakeRoom(size_t bytes) const {
  std::vector<std::pair<fs::file_time_type, fs::path>> files;
  size_t total = bytes;
  std::error_code error;
  for (fs::directory_iterator entry(folder_, error), end; entry != end; entry.increment(error)) {
    const uintmax_t size = entry->file_size(error);
    if (error || !IsCacheName(entry->path().filename().string())) continue;
    total += size;
    files.emplace_back(entry->last_write_time(error), entry->path());
  }
  const auto fits = [&] {
    return total <= limits_.most_bytes &&
           fs::space(folder_, error).available >= bytes + limits_.left_free_bytes;
  };
  std::ranges::sort(files);
  for (const auto& [used, path] : files) {
    if (fits()) break;
    const LockedFile file(path, O_RDONLY);
    if (file.Lock(LOCK_EX) && unlink(path.c_str()) == 0) total -= std::min(file.size(), total);
  }
  if (fits()) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrCat("there is no room in ", folder_.string()));
}

}  // namespace temblor::node
