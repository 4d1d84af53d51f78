#pragma once

#include <deque>

#include "base/clock.h"
#include "engine/core/time.h"

namespace temblor::midi {

// When ticks sound, on this computer's clock. A frame can only be delayed on its way, so the one
// that came quickest of late knows best.
class TickClock {
 public:
  // A frame that has just come says that `tick` sounds at `time`.
  void Observe(Tick tick, LocalTime time) {
    const LocalTime origin = time - (tick - Tick());
    while (!best_.empty() && best_.back().origin >= origin) best_.pop_back();
    best_.push_back({tick, origin});
    while (tick - best_.front().tick > kMemory) best_.pop_front();
  }

  // After an observation.
  LocalTime When(Tick tick) const { return best_.front().origin + (tick - Tick()); }

 private:
  // Two computers' clocks drift apart by some 0.1 ms in this time.
  static constexpr Ticks kMemory{2000};

  struct Observation {
    Tick tick;
    LocalTime origin;
  };

  std::deque<Observation> best_;  // Each is later, and was more delayed, than the one before.
};

}  // namespace temblor::midi
