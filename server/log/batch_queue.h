#pragma once

#include <mutex>
#include <vector>

#include <absl/functional/function_ref.h>

#include "server/log/batch.h"

namespace temblor::server {

// The batches that wait in memory for the disk, up to a limit. One thread adds to it and another
// takes from it, and neither holds it while the disk works.
class BatchQueue {
 public:
  using Fill = absl::FunctionRef<void(LogBatch&)>;

  explicit BatchQueue(size_t max_bytes) : max_bytes_(max_bytes) {}

  // For the thread that records.

  bool HasRoom() const;
  // `first` begins or resumes a session.
  void OpenSession(LogBatch first);
  // Adds to the open session, and tells whether there was one. A session that overfills the queue
  // is ended, and a gap follows.
  bool Append(Fill fill);
  // Adds to the open session, if any, and ends it.
  void EndSession(Fill fill);
  // For a session that there is no room to open.
  void StartGap();

  // For the thread that writes.

  // They take up room until Release.
  std::vector<LogBatch> Take();
  // `unwritten` goes back to the front.
  void Release(std::vector<LogBatch> unwritten);
  // Drops all that waits. If a session was open, a gap follows.
  void Discard();

  // Whether ticks are being played that no session holds. Any thread may ask.
  bool in_gap() const;

 private:
  enum class State { kIdle, kSessionOpen, kGap };

  // These two need the lock.
  bool Overfull() const;
  LogBatch& Latest();

  const size_t max_bytes_;

  mutable std::mutex mutex_;
  State state_ = State::kIdle;
  std::vector<LogBatch> waiting_;
  LogBatch continuation_;  // Empty, and continues what was last taken.
  size_t taken_bytes_ = 0;
};

}  // namespace temblor::server
