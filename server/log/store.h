#pragma once

#include <vector>

#include "server/log/batch.h"
#include "server/log/log_file.h"
#include "server/log/scrubber.h"
#include "server/log/settings_cache.h"
#include "server/log/writer.h"

namespace temblor::server {

// The half of LogWriter that waits for the disk and deals with its faults. One thread at a time may
// use it.
class Store {
 public:
  // `cache` and `clock` must outlive the store.
  Store(LogOptions options, SettingsCache& cache, const Clock& clock)
      : options_(std::move(options)),
        cache_(cache),
        clock_(clock),
        file_(options_.file),
        scrubber_(file_.path()) {}

  // Opens the file, or a new one in place of a damaged one. See LogFile::Connect.
  absl::Status Open();

  // Commits these and the unsaved settings, all or none. After NotFound the batches have lost
  // their session, and cannot be written; after another error they may be tried again.
  absl::Status Write(const std::vector<LogBatch>& batches);

  // Does a little of the pruning that the retention limit asks for, if any is due.
  void Prune();

  std::optional<int64_t> session() const { return session_; }
  // But for whether writing works.
  LogHealth Health() const;

 private:
  absl::StatusOr<Database*> Connect();
  absl::Status LookForDamage();
  absl::Status TryWrite(const std::vector<LogBatch>& batches);
  absl::StatusOr<bool> TryPrune();
  absl::Status SetAside(const absl::Status& damage);

  const LogOptions options_;
  SettingsCache& cache_;
  const Clock& clock_;
  LogFile file_;
  LogScrubber scrubber_;
  bool loaded_ = false;
  std::optional<int64_t> session_;
  std::optional<std::filesystem::path> set_aside_;
  LocalTime next_prune_;
  LocalTime next_scrub_;
};

}  // namespace temblor::server
