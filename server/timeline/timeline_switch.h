#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <stop_token>
#include <thread>

#include <absl/functional/function_ref.h>

#include "server/timeline/timeline_runner.h"

namespace temblor::server {

// Steps each runner on a thread of its own, and decides which of them the rooms hear: the primary,
// or a replay while there is one. The primary is live, unless the server only replays. Any thread
// may call any method.
class TimelineSwitch {
 public:
  TimelineSwitch(std::shared_ptr<TimelineRunner> primary, Clock& clock);

  std::shared_ptr<TimelineRunner> primary() const;
  std::shared_ptr<TimelineRunner> Audible() const;

  // Ends the primary and any replay, and then runs what `open` gives.
  absl::Status ReplacePrimary(absl::FunctionRef<std::shared_ptr<TimelineRunner>()> open);
  // The rooms hear `replay` until it is over or stopped. The primary plays on unheard. Aborted if
  // that is no longer `beside`, whose rooms the replay follows.
  absl::Status StartReplay(std::shared_ptr<TimelineRunner> replay, const TimelineRunner& beside);
  void StopReplay();
  // Stops stepping the runners, and leaves audible what was.
  void Close();

  // Waits until there may be something new to read, and notes that in `seen`. False on a stop.
  bool AwaitChange(uint64_t& seen, std::stop_token stop) const;
  void NotifyReaders();

  // See FeedOpener. The switch must outlive the feed.
  absl::StatusOr<std::unique_ptr<Feed>> OpenFeed();
  bool closed() const;

 private:
  void Run(TimelineRunner& runner, std::stop_token stop);
  void RunPrimary();
  void SetReplay(std::shared_ptr<TimelineRunner> replay);

  Clock& clock_;

  mutable std::mutex mutex_;
  mutable std::condition_variable_any changed_;
  std::shared_ptr<TimelineRunner> primary_;
  std::shared_ptr<TimelineRunner> replay_;
  uint64_t changes_ = 1;
  bool closed_ = false;

  std::mutex threads_mutex_;
  std::jthread primary_thread_;
  std::jthread replay_thread_;
};

}  // namespace temblor::server
