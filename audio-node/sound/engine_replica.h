#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/timeline/engine.h"

namespace temblor::node {

// Keeps an engine on the server's timeline. It never waits: past the last block it coasts, as if
// there were no inputs. If that turns out wrong, it changes to the server's state.
class EngineReplica {
 public:
  // How long an abandoned engine runs on, to be faded out.
  static constexpr Ticks kOverlap{100};

  explicit EngineReplica(std::shared_ptr<const Scene> scene) : scene_(std::move(scene)) {}

  // Blocks may be late, and one with a state may leave a gap or go back.
  void Take(Block block);

  // Whether a state has come. Until then there is no `now` and nothing to advance.
  bool started() const { return engine_.has_value(); }
  Tick now() const { return engine_->now(); }
  // The end of the last block.
  Tick known_until() const { return known_until_; }

  void Advance();
  // Goes towards `tick` unheard, with a bounded amount of work, and tells whether it is there.
  bool MoveTo(Tick tick);

  // Of the tick just computed.
  const TickSound& sound() const { return engine_->sound(); }
  struct Abandoned {
    Engine engine;
    Ticks age{};  // 1 after the first tick of the overlap.
  };
  const std::optional<Abandoned>& abandoned() const { return abandoned_; }

  // States that differed from ours although we had missed nothing.
  int64_t mismatches() const { return mismatches_; }
  // Why the last state that was needed could not be read, if it could not.
  const absl::Status& fault() const { return fault_; }

 private:
  using States = std::map<Tick, std::string>;

  States::iterator LatestState(Tick tick);
  std::optional<Engine> Restore(States::iterator state);
  void Step(Engine& engine) const;
  void BeginCheck();
  void ContinueCheck();
  void NoteMiss(Tick tick);
  void ForgetThePast();

  std::shared_ptr<const Scene> scene_;
  States states_;
  std::map<Tick, std::vector<Input>> inputs_;
  Tick known_until_;

  std::optional<Engine> engine_;
  std::optional<Abandoned> abandoned_;

  // A check runs the server's latest state up to the present, and compares it with ours.
  bool check_due_ = false;
  std::optional<Engine> checker_;
  Tick checking_from_;
  Tick checked_from_;
  std::optional<Tick> last_miss_;  // The latest tick that we may have played without its inputs.
  int64_t mismatches_ = 0;
  absl::Status fault_;
};

}  // namespace temblor::node
