#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "server/log/background_pruner.h"
#include "server/log/batch_queue.h"
#include "server/log/disk_writer.h"
#include "server/log/health_monitor.h"

namespace temblor::server {

// Takes the queue's batches to the disk, at intervals and on request, and prunes in between.
class CommitThread {
 public:
  // Is called on the thread, and must not wait. An error is DataLoss.
  using Committed = std::function<void(const absl::Status&)>;

  // The references must outlive it. Once it has started, nothing else may use `disk`. Its
  // destructor writes what is waiting.
  CommitThread(const LogOptions& options, BatchQueue& queue, DiskWriter& disk,
               LogHealthMonitor& health, const Clock& clock)
      : interval_(options.commit_interval),
        queue_(queue),
        disk_(disk),
        health_(health),
        pruner_(options.retention, clock) {}

  // `opened` is how opening the file went.
  void Start(const absl::Status& opened);

  // Any thread may call these two.
  void Commit(Committed done);
  std::optional<int64_t> session() const;

 private:
  struct Request {
    Committed done;
    absl::Status earlier_fault;  // One that may have cost it its records before it asked.
  };

  void Run(std::stop_token stop);
  absl::Status WriteQueue();
  void PublishResult(const absl::Status& status, std::vector<LogBatch> unwritten);

  const std::chrono::milliseconds interval_;
  BatchQueue& queue_;
  DiskWriter& disk_;
  LogHealthMonitor& health_;
  BackgroundPruner pruner_;

  mutable std::mutex mutex_;  // Guards the rest, and is never held while the disk works.
  std::condition_variable_any wake_;
  std::vector<Request> requests_;
  absl::Status fault_;
  std::optional<int64_t> session_;

  std::jthread thread_;
};

}  // namespace temblor::server
