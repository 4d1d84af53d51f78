#pragma once

#include <chrono>
#include <filesystem>
#include <optional>

#include <absl/time/time.h>

namespace temblor::server {

struct LogOptions {
  std::filesystem::path file;
  // Removes what is older, including the start of the session that is playing.
  std::optional<absl::Duration> retention;

  // How often the writer commits unasked, and tries a failing disk again.
  std::chrono::milliseconds commit_interval{2000};
  // How much may wait in memory for a disk that is full or stuck.
  size_t max_backlog_bytes = 32 << 20;
  // How far another program's unfinished read may make the write-ahead file grow.
  int64_t max_wal_bytes = 64 << 20;
};

}  // namespace temblor::server
