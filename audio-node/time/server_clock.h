#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audio-node/time/two_way_fit.h"
#include "base/clock.h"
#include "engine/core/time.h"

namespace temblor::node {

// Where a timeline is, by this computer's clock. It serves for as long as no better one comes.
struct ClockFix {
  std::string timeline;
  LocalTime local;
  TimelineTime timeline_time;  // At `local`.
  double rate = 1;             // Seconds of the timeline in one of ours.
  Seconds uncertainty{};
  Seconds round_trip{};  // The least that the network allows.
  bool settled = false;  // See TwoWayFit::settled.

  TimelineTime At(LocalTime time) const {
    return timeline_time + Nanoseconds(rate * Seconds(time - local).count());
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

// Estimates the server's clock from round trips, and says when to make the next.
class ServerClock {
 public:
  // Gives a new fix now and then, once there have been enough trips for one.
  std::optional<ClockFix> Add(const RoundTrip& trip);

  // From the last reply to the next probe: none within a burst, and little or none while there are
  // few trips to go by.
  std::chrono::milliseconds Pause() const;

 private:
  // An error shrinks as the memory grows, until crystals wander with the room's temperature.
  static constexpr Seconds kMemory{400};

  void Fit();

  std::optional<RoundTrip> first_;  // Of this epoch. The readings count from it.
  std::vector<TwoWayReading> readings_;
  TwoWayFit fit_;
  double expected_slope_ = 0;  // From before the readings at hand.
  Seconds burst_took_{};
  LocalTime burst_began_;
  int64_t trips_ = 0;
};

}  // namespace temblor::node
