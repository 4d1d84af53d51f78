#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "audio-node/sound/report.h"
#include "audio-node/sound/timeline_stream.h"

namespace temblor::node {

// All that passes between the render thread and the network's threads. Any of them may call any
// method; the lock is held only to move things in and out.
class Mailbox {
 public:
  void Post(Message message) {
    std::unique_lock lock(mutex_);
    messages_.push_back(std::move(message));
    lock.unlock();
    posted_.notify_one();
  }
  // Waits at most so long for the first.
  std::vector<Message> AwaitMessages(Seconds timeout) {
    std::unique_lock lock(mutex_);
    posted_.wait_for(lock, timeout, [&] { return !messages_.empty(); });
    return std::exchange(messages_, {});
  }

  // Replaces one that has not been sent.
  void Post(Report report) {
    const std::lock_guard lock(mutex_);
    report_ = std::move(report);
    reported_.notify_one();
  }
  // Gives nothing once stopped.
  std::optional<Report> AwaitReport(std::stop_token stop) {
    std::unique_lock lock(mutex_);
    if (!reported_.wait(lock, stop, [&] { return report_.has_value(); })) return std::nullopt;
    return std::exchange(report_, std::nullopt);
  }

 private:
  std::mutex mutex_;
  std::condition_variable posted_;
  std::condition_variable_any reported_;
  std::vector<Message> messages_;
  std::optional<Report> report_;
};

}  // namespace temblor::node
