// Hours, days and months on the clock of a time zone, and their names.
#pragma once

#include <absl/time/time.h>

#include "engine/core/status.h"

namespace temblor::server {

// From `from` up to, but not including, `to`.
struct TimeSpan {
  absl::Time from;
  absl::Time to;

  absl::Duration length() const { return to - from; }
  bool Holds(absl::Time time) const { return time >= from && time < to; }
  bool operator==(const TimeSpan&) const = default;
};

// An hour that the clock shows twice is two hours.
absl::Time StartOfHour(absl::Time time, absl::TimeZone zone);

// The one in which `time` lies.
TimeSpan HourOf(absl::Time time, absl::TimeZone zone);
TimeSpan DayOf(absl::Time time, absl::TimeZone zone);
TimeSpan MonthOf(absl::Time time, absl::TimeZone zone);

// As VisitorQuery in archive.proto has it. A time of day is a span of no length.
absl::StatusOr<TimeSpan> ParsePeriod(string_view text, absl::Time now, absl::TimeZone zone);

}  // namespace temblor::server
