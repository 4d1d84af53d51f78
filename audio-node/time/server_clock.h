#pragma once

#include <optional>
#include <string>

#include "audio-node/time/floor_fit.h"
#include "base/clock.h"
#include "engine/core/time.h"

namespace temblor::node {

// Where a timeline is, by this computer's clock. It serves for as long as no better one comes.
struct ClockFix {
  std::string timeline;
  LocalTime local;
  TimelineTime place;  // At `local`.
  double rate = 1;     // Seconds of the timeline in one of ours.
  Seconds uncertainty{};
  Seconds round_trip{};  // The least that the network allows.
  bool settled = false;  // See FloorFit::settled.

  TimelineTime At(LocalTime time) const {
    return place + Nanoseconds(rate * Seconds(time - local).count());
  }
  Seconds UncertaintyAt(LocalTime time) const;
};

// A probe and its reply.
struct RoundTrip {
  std::string timeline;
  uint64_t epoch = 0;
  LocalTime sent;
  TimelineTime arrived;
  TimelineTime left;
  LocalTime received;
};

// Estimates the server's clock. The quickest trips there and the quickest trips back are fitted
// apart, since a probe is seldom lucky both ways, and the truth is taken to lie midway.
class ServerClock {
 public:
  // Gives a new fix now and then, once there have been enough trips for one.
  std::optional<ClockFix> Add(const RoundTrip& trip);

  // Before the next probe: none within a burst, and short while there are few trips to go by.
  std::chrono::milliseconds Pause() const;

 private:
  // An error shrinks as the memory grows, until crystals wander with the room's temperature.
  static constexpr Seconds kMemory{400};

  void Fit();
  double RoundTripAt(double x) const { return there_.At(x) + back_.At(x); }

  std::optional<RoundTrip> first_;  // Of this epoch. Both fits count from it.
  FloorFit there_{kMemory};         // The server's clock less ours, plus the delay.
  FloorFit back_{kMemory};          // Our clock less the server's, plus the delay.
  int64_t trips_ = 0;
};

}  // namespace temblor::node
