#pragma once

#include <vector>

#include "server/log/batch.h"
#include "server/log/file_backlog.h"
#include "server/log/log_file.h"
#include "server/log/recent_event_ids.h"
#include "server/log/scrubber.h"
#include "server/log/settings_cache.h"
#include "server/log/writer_options.h"

namespace temblor::server {

// Writes batches and settings to the log's file, and starts a new file in place of a damaged one.
// It waits for the disk. One thread at a time may use it.
class DiskWriter {
 public:
  // The references must outlive it. It fills `settings` and `events` from each file that it opens.
  DiskWriter(const LogOptions& options, SettingsCache& settings, RecentEventIds& events,
             const Clock& clock)
      : max_wal_bytes_(options.max_wal_bytes),
        settings_(settings),
        events_(events),
        clock_(clock),
        file_(options.file),
        scrubber_(file_.path()) {}

  // Opens the file, or a new one in place of a damaged one. See LogFile::Connect.
  absl::Status Open();
  // The only connection that may write.
  absl::StatusOr<Database*> Connect();

  // Commits these and the unsaved settings, all or none. After NotFound the batches have lost
  // their session, and cannot be written; after another error they may be tried again.
  absl::Status Write(const std::vector<LogBatch>& batches);

  // Stores a piece of any large file that the log lacks, and tells whether to call again at once.
  bool StoreFiles() { return backlog_.StoreSome(file_, max_wal_bytes_); }
  const absl::Status& file_fault() const { return backlog_.fault(); }

  // That of the last batch written.
  std::optional<int64_t> session() const { return session_; }
  const LogFile& file() const { return file_; }
  // The new name of the last file that was found damaged.
  const std::optional<std::filesystem::path>& damaged_file() const { return damaged_file_; }

 private:
  absl::Status LookForDamage();
  absl::Status TryWrite(const std::vector<LogBatch>& batches);
  absl::Status SetAside(const absl::Status& damage);

  const int64_t max_wal_bytes_;
  SettingsCache& settings_;
  RecentEventIds& events_;
  const Clock& clock_;
  LogFile file_;
  LogScrubber scrubber_;
  FileBacklog backlog_;
  bool loaded_ = false;
  std::optional<int64_t> session_;
  std::optional<std::filesystem::path> damaged_file_;
  LocalTime next_scrub_;
};

}  // namespace temblor::server
