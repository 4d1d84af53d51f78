#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <absl/time/time.h>

#include "engine/timeline/engine.h"

namespace temblor::server {

// Turns a scene's cues by the clock into inputs. Those that came while no server was playing, and
// the cues that would have followed them, fire late and in order, so that what would be in force
// is. One thread at a time may use it.
class CueScheduler {
 public:
  // `resumed` is when a session that is resumed was last playing. A new one goes back a week.
  CueScheduler(const Engine& engine, std::optional<absl::Time> resumed);

  // Goes on in an edited scene. If that changes the cue that is in force, it fires.
  void Edit(std::shared_ptr<const Scene> scene);

  // Whether Due need be asked at all.
  bool any() const { return any_; }
  // For the engine's next tick, which sounds at `now`.
  std::vector<Input> Due(const Engine& engine, absl::Time now);

 private:
  struct Firing {
    absl::Time time;
    int cue = 0;
  };

  // Each time of each cue by the clock, from a week before `now` to a week after, in order.
  std::vector<Firing> Around(absl::Time now) const;
  std::optional<Firing> InForce(absl::Time now) const;
  // Adds the cues whose waits ran out in a jump of the time of day that ends at `now`.
  void AddWaits(const Engine& engine, absl::Duration jump, absl::Time now,
                std::vector<Firing>& missed) const;
  // Those, and the cues that follow them until `now`, in order.
  std::vector<Firing> WithFollowers(const std::vector<Firing>& missed, absl::Time now) const;
  // The last firing of each cue.
  std::vector<Input> CatchUp(const std::vector<Firing>& firings, absl::Time now) const;
  void SetScene(std::shared_ptr<const Scene> scene);

  std::shared_ptr<const Scene> scene_;
  absl::TimeZone zone_;
  bool any_ = false;
  std::optional<absl::Time> resumed_;
  absl::Time played_until_ = absl::InfinitePast();
  // When tick 0 would have sounded. It moves when the time of day does so without the engine.
  std::optional<absl::Time> origin_;
  absl::Time next_ = absl::InfinitePast();
};

}  // namespace temblor::server
