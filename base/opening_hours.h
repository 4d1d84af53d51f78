// A scene's opening hours on the calendar of a time zone.
#pragma once

#include <optional>

#include <absl/time/time.h>

#include "engine/scene/hours.h"

namespace temblor {

// A computer whose clock reads earlier than this has not been told the time.
inline constexpr absl::Time kEarliestPlausibleTime = absl::FromUnixSeconds(1735689600);  // 2025.

// Fails, with the scene's line, for one that this computer does not know.
absl::StatusOr<absl::TimeZone> ZoneOf(const HoursSpec& hours);

// A time of day that daylight saving skips comes at the change, and one that it repeats comes the
// first time, so that nothing happens twice.
absl::Time TimeOn(absl::CivilDay day, std::chrono::minutes time, absl::TimeZone zone);

class OpeningHours {
 public:
  // Fails as ZoneOf does.
  static absl::StatusOr<OpeningHours> Create(HoursSpec hours);

  // Whether the room at this index in Scene::rooms should sound. Nothing if the hours do not name
  // it, or if `now` is from a clock that has not been set.
  std::optional<bool> IsOpen(int room, absl::Time now) const;

 private:
  OpeningHours(HoursSpec hours, absl::TimeZone zone) : hours_(std::move(hours)), zone_(zone) {}

  bool HoldsOn(const HoursSpec::Period& period, absl::CivilDay day) const;

  HoursSpec hours_;
  absl::TimeZone zone_;
};

}  // namespace temblor
