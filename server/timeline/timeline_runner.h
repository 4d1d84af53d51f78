#pragma once

#include <atomic>
#include <deque>
#include <memory>
#include <mutex>
#include <vector>

#include "engine/timeline/engine.h"
#include "server/timeline/broadcast.h"

namespace temblor::server {

// The engine runs this much further ahead than the lead, which is the length of the shortest block,
// so that a node has all of a short lead in hand.
inline constexpr Ticks kHeadroom{10};
// An engine that has been behind the loudspeakers for this long has the clock set back to it.
inline constexpr std::chrono::seconds kLongestCatchUp{30};

// Keeps an engine ahead of the loudspeakers, and broadcasts what it does. Subclasses say where the
// inputs come from. One thread calls Step, and then End; any thread may call the rest.
class TimelineRunner {
 public:
  virtual ~TimelineRunner() = default;

  // Makes the blocks that are due, and says when to call again.
  LocalTime Step();
  // Ends the timeline on purpose.
  virtual void End();

  // Someone has come to listen. A node that is coasting on this timeline says where it is.
  virtual void OnJoin(std::optional<TimelineTime> coasting_at) = 0;

  const std::shared_ptr<Broadcast>& broadcast() const { return broadcast_; }
  // Whether the timeline has ended, and its end has sounded.
  bool Over() const;
  // Whether blocks have been too late for the nodes for over a second.
  bool behind() const { return behind_; }

  // Calls `look` with the engine, which waits meanwhile.
  template <typename Look>
  auto Inspect(Look look) const {
    const std::lock_guard lock(engine_mutex_);
    return look(engine());
  }
  SceneSettings CopySettings() const {
    return Inspect([](const Engine& playing) { return playing.CopySettings(); });
  }
  std::vector<Event> RecentEvents() const;

  // Something that the runner wants an operator to know.
  struct Alarm {
    std::string kind;
    std::string subject;
    std::string message;
  };
  std::vector<Alarm> Alarms() const;

 protected:
  TimelineRunner(std::shared_ptr<Broadcast> broadcast, const Clock& clock)
      : clock_(clock), broadcast_(std::move(broadcast)) {}

  virtual const Engine& engine() const = 0;
  // Called before each block, which is where the scene may change.
  virtual void BeginBlock() {}
  // Advances the engine by one tick, and gives that tick's inputs, or nothing at the end.
  virtual std::optional<std::vector<Input>> PlayTick() = 0;
  // Called after the blocks of each step are out, with the ticks that it played and their CPU time.
  virtual void Stepped(Ticks /*played*/, std::chrono::nanoseconds /*cpu_time*/) {}
  // Those of the subclass. Called with `engine_mutex_`.
  virtual std::vector<Alarm> OwnAlarms() const = 0;

  // Whether the last step could not bring the engine up to the loudspeakers.
  bool late() const { return late_since_.has_value(); }
  // Ends the block after this tick, and sends every reader the state.
  void RequestState() { state_needed_ = true; }

  // How far beyond what is sounding the engine runs.
  Ticks ahead() const { return broadcast_->lead() + kHeadroom; }
  // Plays up to `end`, or at least one tick and until `deadline`. Needs `engine_mutex_`.
  void PlayBlock(Tick end, LocalTime deadline);

  const Clock& clock_;
  mutable std::mutex engine_mutex_;

 private:
  void TrackLateness();

  const std::shared_ptr<Broadcast> broadcast_;
  std::optional<Tick> last_state_;
  bool state_needed_ = false;
  std::deque<Event> recent_events_;
  std::optional<LocalTime> late_since_;
  std::atomic<bool> behind_ = false;
};

}  // namespace temblor::server
