#include "engine/scene/hours.h"

#include <algorithm>
#include <tuple>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"

namespace temblor {
namespace {

constexpr size_t kMaxPeriods = 256;
constexpr size_t kMaxDates = 366;
constexpr std::chrono::minutes kWholeDay = std::chrono::hours(24);
constexpr int kAnyLeapYear = 2000;

std::vector<string_view> SplitAndTrim(string_view text, string_view separator) {
  std::vector<string_view> pieces = absl::StrSplit(text, separator);
  for (string_view& piece : pieces) piece = absl::StripAsciiWhitespace(piece);
  return pieces;
}

std::optional<int> Digits(string_view text, size_t fewest, size_t most) {
  int number = 0;
  const bool fits = text.size() >= fewest && text.size() <= most &&
                    std::all_of(text.begin(), text.end(), absl::ascii_isdigit);
  return fits && absl::SimpleAtoi(text, &number) ? std::optional(number) : std::nullopt;
}

absl::StatusOr<std::chrono::minutes> ParseTimeOfDay(string_view text) {
  const std::vector<string_view> pieces = SplitAndTrim(text, ":");
  const std::optional<int> hour = Digits(pieces.front(), 1, 2);
  const std::optional<int> minute = Digits(pieces.back(), 2, 2);
  if (pieces.size() == 2 && hour && minute && *minute < 60) {
    const std::chrono::minutes time(*hour * 60 + *minute);
    if (time <= kWholeDay) return time;
  }
  return Invalid("write a time from \"00:00\" to \"24:00\", not ", Quoted(text));
}

absl::StatusOr<int> ParseWeekday(string_view text) {
  static const std::vector<std::string> names = {"monday", "tuesday",  "wednesday", "thursday",
                                                 "friday", "saturday", "sunday"};
  for (size_t day = 0; day < names.size(); ++day) {
    if (text.size() >= 3 && absl::StartsWithIgnoreCase(names[day], text))
      return static_cast<int>(day);
  }
  return FindName("day", text, names);
}

// "tue-fri, sun". A range may run through the weekend.
absl::StatusOr<std::bitset<7>> ParseWeekdays(string_view text) {
  std::bitset<7> weekdays;
  const std::string plain = absl::StrReplaceAll(text, {{"–", "-"}, {"..", "-"}, {" to ", "-"}});
  for (const string_view range : SplitAndTrim(plain, ",")) {
    const std::vector<string_view> ends = SplitAndTrim(range, "-");
    if (ends.size() > 2)
      return Invalid("write a day or a range such as \"tue-sun\", not ", Quoted(range));
    ASSIGN_OR_RETURN(int day, ParseWeekday(ends.front()));
    ASSIGN_OR_RETURN(const int last, ParseWeekday(ends.back()));
    for (; day != last; day = (day + 1) % 7) weekdays.set(day);
    weekdays.set(last);
  }
  return weekdays;
}

absl::StatusOr<HoursSpec::Date> ParseDate(string_view text) {
  const std::vector<string_view> pieces = SplitAndTrim(text, "-");
  const std::optional<int> year = Digits(pieces.front(), 4, 4);
  if (pieces.size() == (year ? 3 : 2)) {
    const HoursSpec::Date date{year, Digits(pieces[pieces.size() - 2], 2, 2).value_or(0),
                               Digits(pieces.back(), 2, 2).value_or(0)};
    if ((std::chrono::year(year.value_or(kAnyLeapYear)) / date.month / date.day).ok()) return date;
  }
  return Invalid(
      Quoted(text),
      " is not a date: write YEAR-MONTH-DAY, such as \"2031-12-24\", or \"12-24\" for every year");
}

absl::StatusOr<HoursSpec::Dates> ParseDates(string_view text) {
  const std::string plain = absl::StrReplaceAll(text, {{"..", " to "}});
  const std::vector<string_view> ends = SplitAndTrim(plain, " to ");
  if (ends.size() > 2)
    return Invalid("write a date, or two with \" to \" between them, not ", Quoted(text));
  ASSIGN_OR_RETURN(const HoursSpec::Date first, ParseDate(ends.front()));
  ASSIGN_OR_RETURN(const HoursSpec::Date last, ParseDate(ends.back()));
  if (first.year.has_value() != last.year.has_value()) {
    return Invalid("give a year at both ends of ", Quoted(text), ", or at neither");
  }
  if (first.year &&
      std::tie(last.year, last.month, last.day) < std::tie(first.year, first.month, first.day)) {
    return Invalid(Quoted(text), " ends before it starts");
  }
  return HoursSpec::Dates{first, last};
}

// Parses one text, and blames it for a failure.
template <typename T>
T ParseItem(const Setting& item, absl::StatusOr<T> (*parse)(string_view), TableReader& reader) {
  const absl::StatusOr<T> value =
      parse(item.type == Setting::Type::kText ? item.text : item.Shown());
  if (!value.ok()) reader.Fail(item.Error(value.status().message()));
  return value.value_or(T{});
}

std::vector<HoursSpec::Dates> ReadDates(string_view key, TableReader& reader) {
  std::vector<HoursSpec::Dates> dates;
  for (const Setting& item : reader.List(key, kMaxDates))
    dates.push_back(ParseItem(item, ParseDates, reader));
  return dates;
}

absl::StatusOr<HoursSpec::Period> ReadPeriod(const Setting& table,
                                             std::span<const std::string> rooms) {
  TableReader reader(table);
  HoursSpec::Period period{.rooms = reader.Selection("rooms", "room", rooms),
                           .dates = ReadDates("dates", reader)};
  if (table.Find("dates") != nullptr && period.dates.empty())
    reader.Fail("dates", "list at least one, or leave the key out");
  period.weekdays = ReadWeekdays(reader);
  reader.Require("from");
  reader.Require("to");
  period.from = ReadTimeOfDay(reader, "from").value_or(period.from);
  period.to = ReadTimeOfDay(reader, "to").value_or(period.to);
  if (period.from == kWholeDay) reader.Fail("from", "a day starts at \"00:00\"");
  if (period.from == period.to)
    reader.Fail("to", "is the same as `from`; a whole day is \"00:00\" to \"24:00\"");
  if (period.to < period.from) period.to += kWholeDay;
  RETURN_IF_ERROR(reader.Finish());
  return period;
}

// The name is looked up as a file, so it must not lead out of the time zone database.
bool IsTimeZoneName(string_view name) {
  const auto allowed = [](char c) {
    return absl::ascii_isalnum(c) || absl::StrContains("/_+-", c);
  };
  return name.size() <= 64 && !absl::StartsWith(name, "/") &&
         std::all_of(name.begin(), name.end(), allowed);
}

}  // namespace

bool HoursSpec::Names(int room) const {
  return std::ranges::any_of(
      periods, [&](const Period& period) { return std::ranges::count(period.rooms, room) > 0; });
}

std::optional<std::chrono::minutes> ReadTimeOfDay(TableReader& reader, string_view key) {
  const Setting* given = reader.Take(key);
  return given != nullptr ? std::optional(ParseItem(*given, ParseTimeOfDay, reader)) : std::nullopt;
}

std::bitset<7> ReadWeekdays(TableReader& reader) {
  std::bitset<7> weekdays;
  for (const Setting& item : reader.List("days", 7))
    weekdays |= ParseItem(item, ParseWeekdays, reader);
  if (reader.Take("days") == nullptr) weekdays.set();
  if (weekdays.none()) reader.Fail("days", "list at least one, or leave the key out for every day");
  return weekdays;
}

absl::StatusOr<HoursSpec> ReadHours(const Setting& table, std::span<const std::string> rooms,
                                    bool has_clock_cues) {
  if (table.type == Setting::Type::kList)
    return table.Error("write [hours] once, and an [[hours.open]] for each period");
  TableReader reader(table);
  HoursSpec hours{.time_zone = reader.Text("time_zone"), .closed = ReadDates("closed", reader)};
  if (const Setting* zone = table.Find("time_zone")) hours.time_zone_location = zone->location;
  if (!IsTimeZoneName(hours.time_zone))
    reader.Fail("time_zone", "write a name such as \"Europe/Oslo\" or \"America/New_York\"");
  const auto periods = reader.List("open", kMaxPeriods);
  if (periods.empty() && (!has_clock_cues || !hours.closed.empty()))
    reader.Fail("open", "[hours] needs at least one [[hours.open]], with `from` and `to`");
  RETURN_IF_ERROR(reader.Finish());
  for (const Setting& period : periods) {
    ASSIGN_OR_RETURN(hours.periods.emplace_back(), ReadPeriod(period, rooms));
  }
  return hours;
}

}  // namespace temblor
