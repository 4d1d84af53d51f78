// Spans of time as people write them: 90, 20m or 1h30m.
#pragma once

#include <string>

#include "engine/core/status.h"
#include "engine/core/time.h"

namespace temblor {

// A plain number is seconds. Otherwise each number has a unit, and the largest comes first.
absl::StatusOr<double> ParseSeconds(string_view text);

// "1h30m", "45s" or "0.25s", which ParseSeconds reads back.
std::string FormatDuration(Ticks span);

Ticks NearestTicks(double seconds);
inline double SecondsIn(Ticks span) { return static_cast<double>(span.count()) / kTickRate; }

}  // namespace temblor
