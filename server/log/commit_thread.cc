#include "server/log/commit_thread.h"

#include <utility>

namespace temblor::server {

void CommitThread::Start(const absl::Status& opened) {
  PublishResult(opened, {});
  thread_ = std::jthread([this](std::stop_token stop) { Run(stop); });
}

void CommitThread::Commit(Committed done) {
  const std::lock_guard lock(mutex_);
  absl::Status fault = fault_;
  if (fault.ok() && queue_.in_gap()) fault = absl::UnavailableError("the disk is slow");
  requests_.push_back({std::move(done), fault});
  wake_.notify_one();
}

std::optional<int64_t> CommitThread::session() const {
  const std::lock_guard lock(mutex_);
  return session_;
}

void CommitThread::Run(std::stop_token stop) {
  auto due = std::chrono::steady_clock::now() + interval_;
  for (bool last = false; !last;) {
    std::unique_lock lock(mutex_);
    wake_.wait_until(lock, stop, due, [&] { return !requests_.empty(); });
    last = stop.stop_requested();
    const std::vector<Request> requests = std::exchange(requests_, {});
    absl::Status status = fault_;
    lock.unlock();

    // A failing disk is tried only now and then, however many callers there are.
    const bool attempt = status.ok() || last || std::chrono::steady_clock::now() >= due;
    if (attempt) status = WriteQueue();
    for (const Request& request : requests) {
      const absl::Status& result = status.ok() ? request.earlier_fault : status;
      request.done(result.ok() ? result : absl::DataLossError(result.message()));
    }
    if (!attempt) continue;
    if (!last) pruner_.Step(disk_);
    due = std::chrono::steady_clock::now();
    if (!status.ok() || !disk_.StoreFiles()) due += interval_;
  }
  while (disk_.StoreFiles()) {
  }
}

absl::Status CommitThread::WriteQueue() {
  std::vector<LogBatch> batches = queue_.Take();
  health_.OnWriteStarted();
  absl::Status status = disk_.Write(batches);
  if (status.ok()) batches.clear();
  PublishResult(status, std::move(batches));
  return status;
}

void CommitThread::PublishResult(const absl::Status& status, std::vector<LogBatch> unwritten) {
  health_.OnWriteFinished(status, disk_, pruner_);

  // Under the lock, so that no request can come between the loss of its records and the news of it.
  const std::lock_guard lock(mutex_);
  fault_ = status;
  session_ = disk_.session();
  queue_.Release(std::move(unwritten));
  if (!absl::IsNotFound(status)) return;
  queue_.Discard();
  for (Request& request : requests_) request.earlier_fault = status;
}

}  // namespace temblor::server
