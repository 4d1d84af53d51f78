#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "server/log/writer.h"
#include "server/steering/kept_rooms.h"
#include "server/timeline/action_leases.h"
#include "server/timeline/cue_scheduler.h"
#include "server/timeline/hours_scheduler.h"
#include "server/timeline/overload_guard.h"
#include "server/timeline/request_queue.h"
#include "server/timeline/timeline_runner.h"

namespace temblor::server {

// How long nodes may sound after the end of a timeline, which the log therefore covers.
inline constexpr Ticks kFadeOut{1000};
// Nodes that have played on for longer than this are brought back, rather than caught up with.
inline constexpr std::chrono::hours kLongestCoast{1};

// Runs the live timeline: stamps inputs with a tick, plays them, and logs everything.
class LiveRunner final : public TimelineRunner {
 public:
  // `log` has been told of the session already, and must outlive the runner. If it is `resumed`
  // from where it was at that time, the first node that comes back is believed about how far the
  // timeline has got. The rooms' kept settings apply from the first tick, and so do the cues by the
  // clock that have come since.
  LiveRunner(Engine engine, std::shared_ptr<Broadcast> broadcast, std::optional<absl::Time> resumed,
             LogWriter& log, const Clock& clock);

  // The inputs sound a fixed time after this call, so a gesture keeps its rhythm. An engine that is
  // late takes them at once.
  Answer Submit(Request request) { return queue_.Push(std::move(request), clock_.Now()); }

  // Plays another scene from the next tick on, and carries the state over. Its receipt has no
  // events.
  absl::StatusOr<Receipt> Edit(std::shared_ptr<const Scene> scene, const std::string& sender);

  // Returns once the rooms have their kept settings, while another thread steps this.
  void AwaitKeptSettings();

  void OnJoin(std::optional<TimelineTime> coasting_at) override;

  // Also ends the session, once the log covers the nodes' fade-out.
  void End() override;
  // In place of End: plays the inputs that wait, takes no more, and leaves the session to be
  // resumed.
  void Leave();

 private:
  const Engine& engine() const override { return engine_; }
  std::optional<std::vector<Input>> PlayTick() override;
  void Stepped(Ticks played, std::chrono::nanoseconds cpu_time) override;
  std::vector<Alarm> OwnAlarms() const override;

  // What the server does by itself in this tick.
  std::vector<LoggedInput> TakeOwnInputs();
  std::vector<Input> TakeBackOverload();
  std::optional<RequestQueue::Entry> TakeDue();
  absl::Status Admit(RequestQueue::Entry& entry, PendingSettings& settings);
  void AnswerWhenCommitted();

  Engine engine_;
  LogWriter& log_;
  RequestQueue queue_;
  std::vector<RequestQueue::Entry> uncommitted_;
  bool leaving_ = false;
  std::atomic<bool> awaits_nodes_;

  std::optional<KeptRooms> kept_rooms_;  // Always there.
  std::vector<Input> first_inputs_;      // Of the session, or of an edited scene.
  HoursScheduler hours_;
  Tick next_hours_check_;
  CueScheduler clock_cues_;
  ActionLeases leases_;
  OverloadGuard guard_;
  // CPU time beyond real time, since it last logged a state.
  std::chrono::nanoseconds slow_work_{};
  std::optional<Alarm> undone_;
  Tick undone_at_;
};

}  // namespace temblor::server
