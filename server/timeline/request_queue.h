#pragma once

#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "base/clock.h"
#include "engine/timeline/pending_settings.h"
#include "server/log/records.h"

namespace temblor::server {

// Of requests. Those that wait for the log have as much room again, so that sensors' readings
// cannot keep a mute out.
inline constexpr size_t kLongestQueue = 10'000;

// Inputs to be played in one tick, all or none.
struct Request {
  std::vector<LoggedInput> inputs;
  // In place of `inputs`, for those that depend on the settings in that tick.
  std::function<std::vector<LoggedInput>(const PendingSettings&)> compose;
  // An action with no arguments: played after kLeaseTime, unless a later request renews or plays
  // it.
  std::optional<Input> undo;
  // Whether the answer waits for the log. Otherwise the inputs are committed in their own time.
  bool acknowledged = true;
};

struct Receipt {
  Tick tick;
  std::vector<Event> events;       // The changes of combination and the cues that it asked for.
  std::vector<std::string> notes;  // What did not go as its sender may expect.
  absl::Status logged;             // The inputs play even if this is an error.
};

using Answer = std::shared_future<absl::StatusOr<Receipt>>;

// The error of a request that has been turned away already, without waiting for any other answer.
absl::Status RefusalOf(const Answer& answer);

// The requests that wait for their tick. Any thread may call any method.
class RequestQueue {
 public:
  struct Entry {
    Request request;
    LocalTime arrived;
    std::promise<absl::StatusOr<Receipt>> answer;
    Receipt receipt;
  };

  Answer Push(Request request, LocalTime now);
  // The first, if it arrived before `time`.
  std::optional<Entry> PopBefore(LocalTime time);
  // Turns away all that come later.
  void Close();

 private:
  std::mutex mutex_;
  std::deque<Entry> entries_;
  bool closed_ = false;
};

}  // namespace temblor::server
