#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <stop_token>
#include <thread>

#include <absl/functional/function_ref.h>

#include "server/timeline/performance.h"

namespace temblor::server {

// Runs performances, each on a thread of its own, and decides which of them the rooms hear: the
// resident, or a guest while there is one. Any thread may call any method.
class Stage {
 public:
  Stage(std::shared_ptr<Performance> resident, Clock& clock);

  std::shared_ptr<Performance> resident() const;
  std::shared_ptr<Performance> OnAir() const;

  // Ends the resident and any guest, and then runs what `open` gives.
  absl::Status ReplaceResident(absl::FunctionRef<std::shared_ptr<Performance>()> open);
  // The rooms hear `guest` until it is over or dismissed. The resident plays on unheard.
  absl::Status Present(std::shared_ptr<Performance> guest);
  void DismissGuest();
  // Stops running the performances, and leaves on the air what was.
  void Close();

  // Waits until there may be something new to read, and notes that in `seen`. False on a stop.
  bool AwaitNews(uint64_t& seen, std::stop_token stop) const;
  void Announce();

  // See FeedOpener. The stage must outlive the feed.
  absl::StatusOr<std::unique_ptr<Feed>> OpenFeed();
  bool closed() const;

 private:
  void Run(Performance& performance, std::stop_token stop);
  void RunResident();
  void SetGuest(std::shared_ptr<Performance> guest);

  Clock& clock_;

  mutable std::mutex mutex_;
  mutable std::condition_variable_any changed_;
  std::shared_ptr<Performance> resident_;
  std::shared_ptr<Performance> guest_;
  uint64_t news_ = 1;
  bool closed_ = false;

  std::mutex threads_mutex_;
  std::jthread resident_thread_;
  std::jthread guest_thread_;
};

}  // namespace temblor::server
