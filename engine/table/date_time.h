// Dates and clock times as people write them. absl::ParseTime would need the form beforehand.
#pragma once

#include <array>
#include <optional>

#include "engine/core/status.h"

namespace temblor::tabular {

inline constexpr double kDaySeconds = 86400;

struct WrittenTime {
  enum class Date : char {
    kNone,
    kKnown,      // `fields` are the year, the month and the day.
    kUnordered,  // `fields` are as written: 01/02/2024.
  };

  Date date = Date::kNone;
  std::array<int, 3> fields = {};
  bool short_year = false;  // It has two digits.
  bool dotted = false;      // 01.02.2024, which nobody writes with the month first.
  int clock_fields = 0;     // 2 for 10:30.
  double seconds = 0;       // Since midnight.
  std::optional<int> zone;  // Seconds ahead of UTC, unless 08:00-09:00 is a span of time.
};

// A date, a clock time or both. A plain number is neither.
std::optional<WrittenTime> ParseTime(string_view cell);

// The seconds from 1970 to the start of that day, if there is such a day.
std::optional<double> StartOfDay(int year, int month, int day);

// 202401, 20240131, 2024013112 and so on to the second, as seconds since 1970.
std::optional<double> CompactTime(double number);

// 93000 for half past nine, as seconds since midnight.
std::optional<double> CompactClock(double number);

}  // namespace temblor::tabular
