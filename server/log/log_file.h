#pragma once

#include <filesystem>
#include <memory>

#include "server/log/database.h"

namespace temblor::server {

// The sole right to write a session log, and the one connection that uses it. Two connections that
// write and checkpoint can corrupt the file in SQLite 3.40, so servers and commands alike go
// through this. One thread at a time may use it.
class LogFile {
 public:
  explicit LogFile(const std::filesystem::path& file);
  LogFile(const LogFile&) = delete;
  LogFile& operator=(const LogFile&) = delete;
  ~LogFile();

  // Opens the file unless it is open, creating or updating it if need be. InvalidArgument and
  // FailedPrecondition refuse a file that is foreign, newer or in use, and DataLoss a damaged one.
  absl::StatusOr<Database*> Connect();
  // Whether the file is open, and still has its name.
  bool connected() const { return database_ && !database_->Moved(); }

  // Renames a damaged file, so that Connect starts a new one. Gives the new name.
  absl::StatusOr<std::filesystem::path> SetAside(absl::Time now);

  // Fails if the write-ahead file is past `max_bytes` and another program keeps it from shrinking.
  absl::Status LimitWal(int64_t max_bytes);

  const std::filesystem::path& path() const { return path_; }
  int64_t SizeBytes() const;

 private:
  std::filesystem::path Sidecar(const char* suffix) const { return path_.string() + suffix; }
  absl::Status RefuseForeign() const;
  void LeaveMovedFile();
  absl::Status Lock();
  void Unlock();

  std::filesystem::path path_;
  std::optional<int> lock_;
  std::unique_ptr<Database> database_;
};

// Whether writing to `file` would destroy the log at `log_file`.
bool BelongsToLog(const std::filesystem::path& file, const std::filesystem::path& log_file);

}  // namespace temblor::server
