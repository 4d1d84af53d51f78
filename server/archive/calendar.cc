#include "server/archive/calendar.h"

#include <optional>

#include <absl/strings/str_replace.h>

#include "engine/core/names.h"

namespace temblor::server {
namespace {

// A midnight that daylight saving skips comes at the change, and one that it repeats comes first.
template <typename Civil>
TimeSpan CivilSpan(Civil first, absl::TimeZone zone, int count = 1) {
  return {absl::FromCivil(first, zone), absl::FromCivil(first + count, zone)};
}

// Only as it is written in full. Abseil by itself would take February 30 for a day in March.
template <typename Civil>
std::optional<Civil> ParseCivil(string_view text) {
  Civil civil;
  const bool exact = absl::ParseCivilTime(text, &civil) && absl::FormatCivilTime(civil) == text;
  return exact && civil.year() >= 1970 && civil.year() <= 9999 ? std::optional(civil)
                                                               : std::nullopt;
}

std::optional<TimeSpan> PeriodNamed(string_view name, absl::CivilDay today, absl::TimeZone zone) {
  const absl::CivilDay monday = absl::PrevWeekday(today + 1, absl::Weekday::monday);
  const std::pair<const char*, TimeSpan> periods[] = {
      {"today", CivilSpan(today, zone)},
      {"yesterday", CivilSpan(today - 1, zone)},
      {"this-week", CivilSpan(monday, zone, 7)},
      {"last-week", CivilSpan(monday - 7, zone, 7)},
      {"this-month", CivilSpan(absl::CivilMonth(today), zone)},
      {"last-month", CivilSpan(absl::CivilMonth(today) - 1, zone)},
      {"this-year", CivilSpan(absl::CivilYear(today), zone)},
      {"last-year", CivilSpan(absl::CivilYear(today) - 1, zone)}};
  for (const auto& [known, span] : periods) {
    if (SameName(name, known)) return span;
  }
  return std::nullopt;
}

std::optional<absl::Time> ParseInstant(string_view text, absl::TimeZone zone) {
  const std::string joined = absl::StrReplaceAll(text, {{" ", "T"}});
  if (const auto minute = ParseCivil<absl::CivilMinute>(joined))
    return absl::FromCivil(*minute, zone);
  if (const auto second = ParseCivil<absl::CivilSecond>(joined))
    return absl::FromCivil(*second, zone);
  absl::Time time;
  if (!absl::ParseTime(absl::RFC3339_full, text, &time, nullptr)) return std::nullopt;
  return ParseCivil<absl::CivilDay>(text.substr(0, 10)) ? std::optional(time) : std::nullopt;
}

}  // namespace

absl::Time StartOfHour(absl::Time time, absl::TimeZone zone) {
  const absl::TimeZone::CivilInfo civil = zone.At(time);
  return time - civil.subsecond - absl::Minutes(civil.cs.minute()) -
         absl::Seconds(civil.cs.second());
}

TimeSpan HourOf(absl::Time time, absl::TimeZone zone) {
  const absl::Time start = StartOfHour(time, zone);
  return {start, start + absl::Hours(1)};
}

TimeSpan DayOf(absl::Time time, absl::TimeZone zone) {
  return CivilSpan(absl::ToCivilDay(time, zone), zone);
}

TimeSpan MonthOf(absl::Time time, absl::TimeZone zone) {
  return CivilSpan(absl::ToCivilMonth(time, zone), zone);
}

absl::StatusOr<TimeSpan> ParsePeriod(string_view text, absl::Time now, absl::TimeZone zone) {
  if (const auto named = PeriodNamed(text, absl::ToCivilDay(now, zone), zone)) return *named;
  if (const auto year = ParseCivil<absl::CivilYear>(text)) return CivilSpan(*year, zone);
  if (const auto month = ParseCivil<absl::CivilMonth>(text)) return CivilSpan(*month, zone);
  if (const auto day = ParseCivil<absl::CivilDay>(text)) return CivilSpan(*day, zone);
  if (const auto instant = ParseInstant(text, zone)) return TimeSpan{*instant, *instant};
  return Invalid(Quoted(text), " is no date: give a day (2026-03-01), a month (2026-03), a year, ",
                 "a date and time (2026-03-01 14:30), today, yesterday, this-week, this-month or ",
                 "this-year, or the like with last-");
}

}  // namespace temblor::server
