#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "base/clock.h"
#include "server/log/background_pruner.h"
#include "server/log/disk_writer.h"

namespace temblor::server {

struct LogHealth {
  struct Alarm {
    std::string kind;  // "log_failing", "log_damaged", "disk_filling" or "pruning_held".
    std::string message;
  };

  bool writing = false;
  int64_t size_bytes = 0;
  int64_t free_bytes = 0;
  std::vector<Alarm> alarms;
};

// Holds how the last write went and how full the disk is, so that asking never waits for the disk.
class LogHealthMonitor {
 public:
  explicit LogHealthMonitor(const Clock& clock) : clock_(clock) {}

  // For the thread that writes. It logs when writing fails, and when it works again.
  void OnWriteStarted();
  void OnWriteFinished(const absl::Status& status, const DiskWriter& disk,
                       const BackgroundPruner& pruner);

  // Any thread may ask.
  LogHealth health() const;

 private:
  const Clock& clock_;

  mutable std::mutex mutex_;
  std::optional<LocalTime> writing_since_;
  absl::Status fault_;
  LogHealth measured_;  // All but whether writing works.
};

}  // namespace temblor::server
