#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/timeline/engine.h"

namespace temblor {

// Steps an engine through the states and inputs of a timeline that another engine made. Nodes,
// watchers, replays and renders all play through this.
//
// It never waits: past the last block it coasts, as if there were no inputs. It compares its state
// with each one that it is given, and changes to one that differs, as it does to the state of an
// edited scene.
class EngineReplica {
 public:
  // How long an abandoned engine runs on, to be faded out.
  static constexpr Ticks kOverlap{100};

  // An edit within an overlap cuts the crossfade short, which clicks. A node would rather be late
  // with it. Those who read a log count on having each tick's own scene.
  enum class CloseEdit { kAtOnce, kAfterOverlap };

  explicit EngineReplica(std::shared_ptr<const Scene> scene,
                         CloseEdit close_edit = CloseEdit::kAtOnce)
      : scene_(std::move(scene)), close_edit_(close_edit) {}

  // Blocks may be late, and one with a state may leave a gap or go back.
  void Take(Block block);

  // Whether a state has come. Until then there is no `now` and nothing to advance.
  bool started() const { return engine_.has_value(); }
  Tick now() const { return engine_->now(); }
  // The end of the last block.
  Tick known_until() const { return known_until_; }

  // From now on the rooms follow only the inputs given to Advance, whatever the blocks say.
  void DetachRooms() { rooms_detached_ = true; }

  // Whether the next tick is the first of an edited scene.
  bool at_edit() const;
  // Changes to that scene now, as Advance otherwise would.
  void EnterEdit();

  // `more` is played after the inputs that the blocks have for this tick.
  void Advance(std::span<const Input> more = {});
  // Goes towards `tick` unheard, with a bounded amount of work, and tells whether it is there.
  bool MoveTo(Tick tick);

  // Of the tick just computed.
  const TickSound& sound() const { return engine_->sound(); }
  const std::vector<Input>& inputs() const { return played_; }

  const Engine& engine() const { return *engine_; }
  // For carrying on live from here.
  Engine TakeEngine() && { return *std::move(engine_); }
  struct Abandoned {
    Engine engine;
    Ticks age{};  // 1 after the first tick of the overlap.
  };
  const std::optional<Abandoned>& abandoned() const { return abandoned_; }

  // States that differed from ours although we had missed nothing.
  int64_t mismatches() const { return mismatches_; }
  // A sentence on the last of them, once.
  std::optional<std::string> TakeMismatch() { return std::exchange(mismatch_, std::nullopt); }
  // Why the last state that was needed could not be read, if it could not.
  const absl::Status& fault() const { return fault_; }

 private:
  struct State {
    std::shared_ptr<const Scene> scene;
    std::string bytes;
  };
  using States = std::map<Tick, State>;

  States::iterator LatestState(Tick tick);
  std::optional<Engine> Restore(States::iterator state);
  std::vector<Input> InputsOf(Tick tick) const;
  void BeginCheck();
  void ContinueCheck();
  void NoteMiss(Tick tick);
  void ForgetThePast();

  std::shared_ptr<const Scene> scene_;  // Of the last block.
  CloseEdit close_edit_;
  States states_;
  std::map<Tick, std::vector<Input>> inputs_;
  std::map<Tick, std::vector<Input>> own_inputs_;  // Those given to Advance.
  std::vector<Input> played_;
  Tick known_until_;
  bool rooms_detached_ = false;

  std::optional<Engine> engine_;
  std::optional<Abandoned> abandoned_;

  // A check runs the latest state given up to the present, and compares it with ours.
  bool check_due_ = false;
  std::optional<Engine> checker_;
  Tick checking_from_;
  Tick checked_from_;
  std::optional<Tick> last_miss_;  // The latest tick that we may have played without its inputs.
  int64_t mismatches_ = 0;
  std::optional<std::string> mismatch_;
  absl::Status fault_;
};

}  // namespace temblor
