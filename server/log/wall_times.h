#pragma once

#include <optional>
#include <vector>

#include "server/log/records.h"

namespace temblor::server {

// What the clock showed at a tick.
struct ClockMark {
  Tick tick;
  absl::Time time;

  // Supposing that the clock ran evenly in between.
  absl::Time TimeAt(Tick other) const { return time + absl::FromChrono(other - tick); }
};

// Between a session's ticks and the time of day, across pauses and steps of the clock.
class WallTimes {
 public:
  // In order, and at least one.
  explicit WallTimes(std::vector<ClockMark> marks) : marks_(std::move(marks)) {}

  absl::Time At(Tick tick) const;
  // The last tick of `span` at which the clock showed `time`.
  std::optional<Tick> Find(absl::Time time, TickSpan span) const;
  // The first tick of `span` at which the clock showed `time` or later, or else the span's end.
  Tick Reaching(absl::Time time, TickSpan span) const;

  // A part of a span in which the clock ran evenly.
  struct Run {
    absl::Time from;
    TickSpan ticks;

    absl::Time to() const { return from + absl::FromChrono(ticks.length()); }
  };
  std::vector<Run> Runs(TickSpan span) const;

 private:
  std::vector<ClockMark> marks_;
};

}  // namespace temblor::server
