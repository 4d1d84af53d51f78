#pragma once

#include <optional>

#include "server/log/disk_writer.h"

namespace temblor::server {

// Keeps a running server's log to its retention limit, a little after each commit.
class BackgroundPruner {
 public:
  // With no `retention`, it removes nothing.
  BackgroundPruner(std::optional<absl::Duration> retention, const Clock& clock)
      : retention_(retention), clock_(clock) {}

  // Removes a few hours of the log, if any are due.
  void Step(DiskWriter& disk);

 private:
  // Tells whether there may be more.
  absl::StatusOr<bool> TryStep(DiskWriter& disk);

  const std::optional<absl::Duration> retention_;
  const Clock& clock_;
  LocalTime next_;
};

}  // namespace temblor::server
