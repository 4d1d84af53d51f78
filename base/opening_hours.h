// A scene's opening hours on the calendar of a time zone.
#pragma once

#include <optional>

#include <absl/time/time.h>

#include "engine/scene/hours.h"

namespace temblor {

// A computer whose clock reads earlier than this has not been told the time.
inline constexpr absl::Time kEarliestPlausibleTime = absl::FromUnixSeconds(1735689600);  // 2025.

class OpeningHours {
 public:
  // Fails, with the scene's line, for a time zone that this computer does not know.
  static absl::StatusOr<OpeningHours> Create(HoursSpec hours);

  // Whether the room at this index in Scene::rooms should sound. Nothing if the hours do not name
  // it, or if `now` is from a clock that has not been set.
  //
  // A time of day that daylight saving skips comes at the change, and one that it repeats comes the
  // first time, so that no room opens or closes twice.
  std::optional<bool> IsOpen(int room, absl::Time now) const;

 private:
  OpeningHours(HoursSpec hours, absl::TimeZone zone) : hours_(std::move(hours)), zone_(zone) {}

  bool HoldsOn(const HoursSpec::Period& period, absl::CivilDay day) const;
  absl::Time When(absl::CivilDay day, std::chrono::minutes time) const;

  HoursSpec hours_;
  absl::TimeZone zone_;
};

}  // namespace temblor
