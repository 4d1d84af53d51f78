#include "server/log/health_monitor.h"

#include "base/log.h"

namespace temblor::server {
namespace {

// A commit that takes longer than this counts as a fault of the disk.
constexpr std::chrono::seconds kStuckAfter(15);
// About ten days of the first instrument: time enough for someone to come by.
constexpr int64_t kLowDiskBytes = 250'000'000;

LogHealth MeasureDisk(const DiskWriter& disk) {
  LogHealth health{.size_bytes = disk.file().SizeBytes()};
  std::error_code error;
  if (disk.damaged_file() && std::filesystem::exists(*disk.damaged_file(), error)) {
    health.alarms.push_back(
        {"log_damaged", absl::StrCat("The session log was damaged, and a new one was started. "
                                     "Check the disk, and move or delete ",
                                     disk.damaged_file()->string(), ".")});
  }
  if (!disk.file_fault().ok()) {
    health.alarms.push_back(
        {"log_incomplete", absl::StrCat("A file of the scene is not in the log yet, so the session "
                                        "cannot be replayed: ",
                                        disk.file_fault().message(), ".")});
  }
  const auto space = std::filesystem::space(disk.file().path().parent_path(), error);
  if (error) return health;
  health.free_bytes = static_cast<int64_t>(space.available);
  if (health.free_bytes < kLowDiskBytes) {
    health.alarms.push_back(
        {"disk_filling", absl::StrCat("The session log's disk has ", health.free_bytes / 1'000'000,
                                      " MB left. Free some, or serve with --keep-days.")});
  }
  return health;
}

}  // namespace

void LogHealthMonitor::OnWriteStarted() {
  const std::lock_guard lock(mutex_);
  writing_since_ = clock_.Now();
}

void LogHealthMonitor::OnWriteFinished(const absl::Status& status, const DiskWriter& disk,
                                       const BackgroundPruner& pruner) {
  // Only this thread changes `fault_`.
  if (!status.ok() && fault_.ok()) Log("log", "Playing on, but not logging: ", status.message());
  if (status.ok() && !fault_.ok()) Log("log", "Logging again");
  LogHealth measured = MeasureDisk(disk);
  if (pruner.warning()) measured.alarms.push_back({"pruning_held", *pruner.warning()});

  const std::lock_guard lock(mutex_);
  measured_ = std::move(measured);
  fault_ = status;
  writing_since_.reset();
}

LogHealth LogHealthMonitor::health() const {
  const std::lock_guard lock(mutex_);
  LogHealth health = measured_;
  const bool stuck = writing_since_ && clock_.Now() - *writing_since_ > kStuckAfter;
  health.writing = fault_.ok() && !stuck;
  if (health.writing) return health;
  health.alarms.push_back(
      {"log_failing", absl::StrCat("The sound plays on, but is not being logged: ",
                                   stuck ? "the disk does not answer" : fault_.message(), ".")});
  return health;
}

}  // namespace temblor::server
