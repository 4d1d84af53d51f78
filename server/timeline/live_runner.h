#pragma once

#include <deque>
#include <future>
#include <memory>
#include <optional>
#include <vector>

#include "server/log/writer.h"
#include "server/timeline/action_leases.h"
#include "server/timeline/hours_scheduler.h"
#include "server/timeline/timeline_runner.h"

namespace temblor::server {

// How long nodes may sound after the end of a timeline, which the log therefore covers.
inline constexpr Ticks kFadeOut{1000};
inline constexpr size_t kLongestQueue = 10'000;  // Of requests.
// Nodes that have played on for longer than this are brought back, rather than caught up with.
inline constexpr std::chrono::hours kLongestCoast{1};

// Inputs to be played in one tick, all or none.
struct Request {
  std::vector<LoggedInput> inputs;
  // An action with no arguments: played after kLeaseTime, unless a later request renews or plays
  // it.
  std::optional<Input> undo;
  // Whether the answer waits for the log. Otherwise the inputs are committed in their own time.
  bool acknowledged = true;
};

struct Receipt {
  Tick tick;
  std::vector<Event> events;  // Those that an operator's Next caused.
  absl::Status logged;        // The inputs play even if this is an error.
};

using Answer = std::shared_future<absl::StatusOr<Receipt>>;

// The live runner: stamps inputs with a tick, plays them, and logs everything.
class LiveRunner final : public TimelineRunner {
 public:
  // `log` has been told of the session already, and must outlive the runner. If `resumed`, the
  // first node that comes back is believed about how far the timeline has got.
  LiveRunner(Engine engine, std::shared_ptr<Broadcast> broadcast, bool resumed, LogWriter& log,
             const Clock& clock)
      : TimelineRunner(std::move(broadcast), clock),
        engine_(std::move(engine)),
        log_(log),
        hours_(engine_.scene()),
        awaits_nodes_(resumed),
        leases_(engine_, resumed, log) {}

  // The inputs sound a fixed time after this call, so a gesture keeps its rhythm.
  Answer Submit(Request request);

  void OnJoin(std::optional<TimelineTime> coasting_at) override;

  // Also ends the session, once the log covers the nodes' fade-out.
  void End() override;
  // In place of End: takes no more inputs, and leaves the session to be resumed.
  void Leave();

 private:
  struct Waiting {
    Request request;
    LocalTime arrived;
    std::promise<absl::StatusOr<Receipt>> answer;
    Receipt receipt;
  };

  const Engine& engine() const override { return engine_; }
  std::optional<std::vector<Input>> PlayTick() override;
  void Stepped() override;

  std::optional<Waiting> TakeDue();
  absl::Status Admit(const Request& request, std::vector<LoggedInput>& admitted);
  // What the server does by itself in this tick.
  std::vector<LoggedInput> TakeOwnInputs();

  Engine engine_;
  LogWriter& log_;
  HoursScheduler hours_;
  Tick next_hours_check_;
  std::atomic<bool> awaits_nodes_;
  ActionLeases leases_;
  std::vector<Waiting> uncommitted_;

  std::mutex queue_mutex_;
  std::deque<Waiting> queue_;
  bool closed_ = false;
};

}  // namespace temblor::server
