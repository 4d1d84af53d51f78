#pragma once

#include <filesystem>

#include "engine/core/status.h"
#include "engine/core/time.h"

namespace temblor::server {

// Looks for damage to a log, a little at a time. The writer alone would not notice it, since it
// touches only the newest pages, and has those in memory. Damage is DataLoss.
class LogScrubber {
 public:
  explicit LogScrubber(std::filesystem::path file) : file_(std::move(file)) {}

  // Checks the whole file if that is quick.
  absl::Status CheckIfSmall() const;
  // Reads the next hour of the log, and starts again after the last.
  absl::Status Step();

 private:
  const std::filesystem::path file_;
  int64_t session_ = 0;
  Tick next_;
};

}  // namespace temblor::server
