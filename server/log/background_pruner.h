#pragma once

#include <optional>
#include <string>

#include "server/log/disk_writer.h"

namespace temblor::server {

// Keeps a running server's log to its retention limit, a little after each commit, and logs what
// it removes.
class BackgroundPruner {
 public:
  // With no `retention`, it removes nothing.
  BackgroundPruner(std::optional<absl::Duration> retention, const Clock& clock)
      : retention_(retention), clock_(clock) {}

  // Removes a few hours of the log, if any are due.
  void Step(DiskWriter& disk);
  // Why it keeps what seems to be past the limit, while it does.
  const std::optional<std::string>& warning() const { return warning_; }

 private:
  // Tells whether there may be more.
  absl::StatusOr<bool> TryStep(DiskWriter& disk);
  void SetWarning(std::optional<absl::Time> held_from, absl::Time now);

  const std::optional<absl::Duration> retention_;
  const Clock& clock_;
  LocalTime next_;
  std::optional<int64_t> pruning_;  // The session whose cut is logged, but not finished.
  std::optional<std::string> warning_;
};

}  // namespace temblor::server
