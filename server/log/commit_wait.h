#pragma once

#include <chrono>
#include <future>
#include <memory>

#include "server/log/writer.h"

namespace temblor::server {

inline constexpr std::chrono::seconds kLongestCommit{10};

// LogWriter::Flush, but a disk that has stopped answering holds the caller up only for so long.
inline absl::Status CommitWithin(LogWriter& log, std::chrono::seconds timeout = kLongestCommit) {
  const auto verdict = std::make_shared<std::promise<absl::Status>>();
  std::future<absl::Status> committed = verdict->get_future();
  log.Commit([verdict](const absl::Status& status) { verdict->set_value(status); });
  if (committed.wait_for(timeout) == std::future_status::ready) return committed.get();
  return absl::DeadlineExceededError("the change is made, but is not in the log yet");
}

}  // namespace temblor::server
