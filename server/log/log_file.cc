#include "server/log/log_file.h"

#include <cstring>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "server/log/schema.h"

namespace temblor::server {
namespace {

constexpr const char* kWriterSettings =
    "PRAGMA journal_mode = WAL;"
    "PRAGMA synchronous = FULL;"  // What is acknowledged must survive a power cut.
    "PRAGMA journal_size_limit = 4194304;"
    "PRAGMA secure_delete = OFF";  // Pruning would write every page that it frees.

int64_t BytesIn(const std::filesystem::path& file) {
  std::error_code error;
  const uintmax_t size = std::filesystem::file_size(file, error);
  return error ? 0 : static_cast<int64_t>(size);
}

}  // namespace

LogFile::LogFile(const std::filesystem::path& file) : path_(file) {
  // Every name of a file must lead to the same lock.
  std::error_code error;
  auto real = std::filesystem::weakly_canonical(std::filesystem::absolute(file, error), error);
  if (!error) path_ = std::move(real);
}

LogFile::~LogFile() { Unlock(); }

absl::StatusOr<Database*> LogFile::Connect() {
  if (connected()) return database_.get();
  if (database_) LeaveMovedFile();
  Unlock();
  RETURN_IF_ERROR(RefuseForeign());
  RETURN_IF_ERROR(Lock());
  ASSIGN_OR_RETURN(auto database, Database::Open(path_, Database::Access::kWrite));
  database->CheckpointOnClose(false);
  RETURN_IF_ERROR(UpdateSchema(*database));
  RETURN_IF_ERROR(database->Script(kWriterSettings));
  database->CheckpointOnClose(true);
  database_ = std::move(database);
  return database_.get();
}

absl::StatusOr<std::filesystem::path> LogFile::SetAside(absl::Time now) {
  if (database_) database_->CheckpointOnClose(false);
  database_.reset();
  const std::string stem = absl::StrCat(
      path_.string(), absl::FormatTime(".damaged-%Y%m%d-%H%M%S", now, absl::LocalTimeZone()));
  std::string name = stem;
  std::error_code error;
  for (int n = 2; std::filesystem::exists(name, error); ++n) name = absl::StrCat(stem, "-", n);
  std::filesystem::rename(path_, name, error);
  if (error) {
    return absl::UnavailableError(absl::StrCat("it cannot be set aside: ", error.message()));
  }
  std::filesystem::rename(Sidecar("-wal"), name + "-wal", error);
  std::filesystem::remove(Sidecar("-shm"), error);
  return name;
}

absl::Status LogFile::LimitWal(int64_t max_bytes) {
  if (BytesIn(Sidecar("-wal")) <= max_bytes) return absl::OkStatus();
  ASSIGN_OR_RETURN(const auto busy, database_->Integer("PRAGMA wal_checkpoint(TRUNCATE)"));
  if (busy == 0) return absl::OkStatus();
  return absl::UnavailableError(
      absl::StrCat("another program keeps a read of ", path_.string(), " open; close it"));
}

int64_t LogFile::SizeBytes() const { return BytesIn(path_) + BytesIn(Sidecar("-wal")); }

// A file that SQLite does not recognise may be a log whose first page is ruined, or somebody's
// thesis. The lock file stays for ever, and so tells them apart.
absl::Status LogFile::RefuseForeign() const {
  std::error_code error;
  if (!std::filesystem::exists(path_, error)) return absl::OkStatus();
  if (!std::filesystem::is_regular_file(path_, error)) return NotASessionLog(path_);
  if (std::filesystem::exists(Sidecar("-lock"), error)) return absl::OkStatus();
  ASSIGN_OR_RETURN(const auto database, Database::Open(path_, Database::Access::kRead));
  const absl::Status status = CheckSchema(*database).status();
  if (database->unrecognised()) return NotASessionLog(path_);
  return absl::IsDataLoss(status) ? absl::OkStatus() : status;
}

// The write-ahead file kept the old name. What it holds belongs in the file that was moved, and
// would ruin one that took its place.
void LogFile::LeaveMovedFile() {
  database_->Run("PRAGMA wal_checkpoint(TRUNCATE)").IgnoreError();
  database_.reset();
  std::error_code error;
  for (const char* suffix : {"-wal", "-shm"}) std::filesystem::remove(Sidecar(suffix), error);
}

absl::Status LogFile::Lock() {
  std::error_code error;
  std::filesystem::create_directories(path_.parent_path(), error);
  // SQLite would fall back to reading, and then name a cause that is not the real one.
  const bool writable = access(path_.parent_path().c_str(), W_OK) == 0 &&
                        (access(path_.c_str(), W_OK) == 0 || errno == ENOENT);
  const int lock =
      writable ? open(Sidecar("-lock").c_str(), O_RDONLY | O_CREAT | O_CLOEXEC, 0644) : -1;
  if (lock < 0) {
    return absl::UnavailableError(
        absl::StrCat("cannot write ", path_.string(), ": ", std::strerror(errno)));
  }
  if (flock(lock, LOCK_EX | LOCK_NB) != 0) {
    close(lock);
    return absl::FailedPreconditionError(
        absl::StrCat(path_.string(),
                     " is in use by another temblor; stop that, or name another file with --db"));
  }
  lock_ = lock;
  return absl::OkStatus();
}

void LogFile::Unlock() {
  database_.reset();
  if (lock_) close(*lock_);
  lock_.reset();
}

bool BelongsToLog(const std::filesystem::path& file, const std::filesystem::path& log_file) {
  const std::string log = LogFile(log_file).path().string();
  std::error_code error;
  for (const char* suffix : {"", "-wal", "-shm", "-lock"}) {
    if (std::filesystem::equivalent(file, log + suffix, error)) return true;
  }
  return false;
}

}  // namespace temblor::server
