#pragma once

#include <optional>
#include <vector>

#include "base/opening_hours.h"
#include "engine/timeline/engine.h"

namespace temblor::server {

// Turns a scene's opening hours into inputs. It acts only when the hours say something new, so a
// room that was opened by hand stays open until it next closes.
class HoursScheduler {
 public:
  explicit HoursScheduler(const Scene& scene);

  // Goes on in an edited scene, and gives the inputs that open the rooms which no longer have
  // hours.
  std::vector<Input> Edit(const Scene& before, const Scene& after);

  // For the engine's next tick, which sounds at `time`.
  std::vector<Input> Due(const Engine& engine, absl::Time time);

 private:
  std::optional<OpeningHours> hours_;
  std::vector<std::optional<bool>> scheduled_;  // By room.
  std::vector<bool> starting_;                  // The same.
};

}  // namespace temblor::server
