#include "base/opening_hours.h"

#include <algorithm>
#include <tuple>

#include "engine/core/names.h"

namespace temblor {
namespace {

bool Includes(const HoursSpec::Dates& dates, absl::CivilDay day) {
  const auto order = [&](const HoursSpec::Date& date) {
    return std::tuple(date.year.value_or(day.year()), date.month, date.day);
  };
  const auto today = order({.month = day.month(), .day = day.day()});
  const auto first = order(dates.first);
  const auto last = order(dates.last);
  // Dates without a year may run through New Year.
  return first <= last ? first <= today && today <= last : first <= today || today <= last;
}

bool AnyIncludes(const std::vector<HoursSpec::Dates>& list, absl::CivilDay day) {
  return std::any_of(list.begin(), list.end(),
                     [&](const HoursSpec::Dates& dates) { return Includes(dates, day); });
}

}  // namespace

absl::StatusOr<absl::TimeZone> ZoneOf(const HoursSpec& hours) {
  absl::TimeZone zone;
  if (hours.time_zone.empty()) {
    zone = absl::LocalTimeZone();
  } else if (!absl::LoadTimeZone(hours.time_zone, &zone)) {
    return Invalid(
        hours.time_zone_location, ": time_zone: this computer does not know ",
        Quoted(hours.time_zone),
        "; write a name from `timedatectl list-timezones` exactly, such as \"Europe/Oslo\"");
  }
  return zone;
}

absl::Time TimeOn(absl::CivilDay day, std::chrono::minutes time, absl::TimeZone zone) {
  return absl::FromCivil(absl::CivilMinute(day) + time.count(), zone);
}

absl::StatusOr<OpeningHours> OpeningHours::Create(HoursSpec hours) {
  ASSIGN_OR_RETURN(const absl::TimeZone zone, ZoneOf(hours));
  return OpeningHours(std::move(hours), zone);
}

std::optional<bool> OpeningHours::IsOpen(int room, absl::Time now) const {
  if (now < kEarliestPlausibleTime) return std::nullopt;
  const absl::CivilDay today = absl::ToCivilDay(now, zone_);
  std::optional<bool> open;
  for (const HoursSpec::Period& period : hours_.periods) {
    if (std::find(period.rooms.begin(), period.rooms.end(), room) == period.rooms.end()) continue;
    open = false;
    // Tomorrow may have begun already, where the clocks go back across midnight.
    for (const absl::CivilDay day : {today - 1, today, today + 1}) {
      if (HoldsOn(period, day) && TimeOn(day, period.from, zone_) <= now &&
          now < TimeOn(day, period.to, zone_))
        return true;
    }
  }
  return open;
}

bool OpeningHours::HoldsOn(const HoursSpec::Period& period, absl::CivilDay day) const {
  if (!period.weekdays[static_cast<size_t>(absl::GetWeekday(day))]) return false;
  return period.dates.empty() ? !AnyIncludes(hours_.closed, day) : AnyIncludes(period.dates, day);
}

}  // namespace temblor
