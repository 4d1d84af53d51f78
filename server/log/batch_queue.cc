#include "server/log/batch_queue.h"

#include <utility>

namespace temblor::server {

bool BatchQueue::HasRoom() const {
  const std::lock_guard lock(mutex_);
  return !Overfull();
}

void BatchQueue::OpenSession(LogBatch first) {
  const std::lock_guard lock(mutex_);
  waiting_.push_back(std::move(first));
  state_ = State::kSessionOpen;
}

bool BatchQueue::Append(Fill fill) {
  const std::lock_guard lock(mutex_);
  if (state_ != State::kSessionOpen) return false;
  fill(Latest());
  if (Overfull()) {
    Latest().ended = true;
    state_ = State::kGap;
  }
  return true;
}

void BatchQueue::EndSession(Fill fill) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(state_, State::kIdle) != State::kSessionOpen) return;
  fill(Latest());
  Latest().ended = true;
}

void BatchQueue::StartGap() {
  const std::lock_guard lock(mutex_);
  state_ = State::kGap;
}

std::vector<LogBatch> BatchQueue::Take() {
  const std::lock_guard lock(mutex_);
  for (const LogBatch& batch : waiting_) {
    taken_bytes_ += batch.bytes;
    continuation_ = {
        .timeline = batch.timeline, .end = batch.end, .end_local_time = batch.end_local_time};
  }
  return std::exchange(waiting_, {});
}

void BatchQueue::Release(std::vector<LogBatch> unwritten) {
  const std::lock_guard lock(mutex_);
  taken_bytes_ = 0;
  waiting_.insert(waiting_.begin(), std::make_move_iterator(unwritten.begin()),
                  std::make_move_iterator(unwritten.end()));
}

void BatchQueue::Discard() {
  const std::lock_guard lock(mutex_);
  waiting_.clear();
  if (state_ == State::kSessionOpen) state_ = State::kGap;
}

bool BatchQueue::in_gap() const {
  const std::lock_guard lock(mutex_);
  return state_ == State::kGap;
}

bool BatchQueue::Overfull() const {
  size_t bytes = taken_bytes_;
  for (const LogBatch& batch : waiting_) bytes += batch.bytes;
  return bytes > max_bytes_;
}

LogBatch& BatchQueue::Latest() {
  return waiting_.empty() ? waiting_.emplace_back(continuation_) : waiting_.back();
}

}  // namespace temblor::server
