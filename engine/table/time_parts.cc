// A time that is spread over several columns.
#include <algorithm>
#include <cmath>

#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/table/date_time.h"
#include "engine/table/number.h"
#include "engine/table/row_times.h"
#include "engine/table/time_heading.h"
#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

using Part = TimeHeading::Part;

Part PartOf(const Grid& grid, size_t column) { return ReadTimeHeading(grid.columns[column]).part; }

// Whole or not, from `low` to `high`. A month may be given by its name, and a quarter as Q1.
absl::StatusOr<std::vector<double>> ReadTimePart(const TimeSource& source, size_t column,
                                                 double low, double high) {
  Remarks unheard;
  ASSIGN_OR_RETURN(Numbers numbers, source.numbers.Read({source.grid, column}, unheard));
  numbers.values.resize(source.grid.rows(), NAN);
  Tally unreadable;
  for (size_t row = 0; row < source.grid.rows(); ++row) {
    double& value = numbers.values[row];
    const string_view cell = source.grid.At(row, column);
    if (std::isnan(value) && high == 12) value = MonthNumber(cell).value_or(0);
    if (std::isnan(value) && high == 4)
      value = PlainNumber(absl::StripPrefix(cell, "Q")).value_or(0);
    if (value >= low && value <= high) continue;
    value = NAN;
    if (!MeansGap(cell)) unreadable.Add(source.grid.lines[row], cell);
  }
  RETURN_IF_ERROR(CheckReadable(source, column, unreadable));
  return std::move(numbers.values);
}

// From a year, and then a month and a day, a quarter, a week or a day of the year. Takes those
// from `columns`.
absl::StatusOr<RowTimes> ReadDateParts(const TimeSource& source, std::span<const size_t>& columns) {
  const Grid& grid = source.grid;
  const Part part = PartOf(grid, columns[1]);
  const bool ordinal = part == Part::kDayOfYear || part == Part::kDay || part == Part::kWeek;
  const size_t used = ordinal || part == Part::kQuarter ? 2 : std::min<size_t>(3, columns.size());
  if (part >= Part::kHour ||
      (ordinal && columns.size() > 2 && PartOf(grid, columns[2]) < Part::kHour &&
       PartOf(grid, columns[2]) != Part::kNone)) {
    return Invalid("line ", grid.lines[0],
                   ": several columns of times go from the largest part down, with none left out; ",
                   grid.Shown(columns[part >= Part::kHour ? 1 : 2]), " does not fit");
  }
  RowTimes times{.kind = DataTable::TimeKind::kCalendar, .form = "the parts of a date"};
  ASSIGN_OR_RETURN(times.values, ReadTimePart(source, columns[0], -9999, 9999));
  const double last = part == Part::kWeek ? 53 : part == Part::kQuarter ? 4 : ordinal ? 367 : 12;
  ASSIGN_OR_RETURN(std::vector<double> second,
                   ReadTimePart(source, columns[1], part == Part::kWeek ? 0 : 1, last));
  const double length = part == Part::kWeek ? 7 : part == Part::kQuarter ? 3 : 1;
  for (double& value : second) value = 1 + (value - 1) * length;
  std::vector<double> days(grid.rows(), 1);
  if (used == 3) {
    ASSIGN_OR_RETURN(days, ReadTimePart(source, columns[2], 1, 31));
  }
  const bool short_years =
      std::ranges::none_of(times.values, [](double year) { return year < 0 || year > 99; });
  if (short_years) source.remarks.Warn("Years of two digits are taken as 1969 to 2068.");
  Tally impossible;
  for (size_t row = 0; row < grid.rows(); ++row) {
    double& time = times.values[row];
    if (std::isnan(time + second[row] + days[row])) {
      time = NAN;
      continue;
    }
    const int year = static_cast<int>(time) + (!short_years ? 0 : time < 69 ? 2000 : 1900);
    time =
        StartOfDay(year, ordinal ? 1 : static_cast<int>(second[row]), static_cast<int>(days[row]))
            .value_or(NAN);
    if (std::isnan(time)) impossible.Add(grid.lines[row], grid.At(row, columns[used - 1]));
    if (ordinal) time += (second[row] - 1) * kDaySeconds;
  }
  RETURN_IF_ERROR(CheckReadable(source, columns[used - 1], impossible));
  columns = columns.subspan(used);
  return times;
}

// 10.30 is a clock's, but 10.25 and 10.50 alone are fractions of an hour.
bool AllLikeClocks(const Grid& grid, size_t column) {
  bool fractions = true;
  for (size_t row = 0; row < grid.rows(); ++row) {
    const string_view cell = grid.At(row, column);
    if (MeansGap(cell)) continue;
    if (cell.size() < 4 || cell[cell.size() - 3] != '.' || cell[cell.size() - 2] > '5')
      return false;
    fractions = fractions && IsAmong(cell.substr(cell.size() - 2), " 00 25 50 ");
  }
  return !fractions;
}

// A clock time, hours, or hours and minutes as in 1430; or, in `unit`, what comes after the hours.
absl::StatusOr<std::vector<double>> ReadTimeOfDay(const TimeSource& source, size_t column,
                                                  double unit) {
  if (SurveyColumn(source.grid, column) == TimeText::kClocks) {
    Remarks unheard;
    ASSIGN_OR_RETURN(
        RowTimes clock,
        ReadWrittenTimes({source.grid, source.numbers, source.settings, unheard}, column));
    return std::move(clock.values);
  }
  ASSIGN_OR_RETURN(std::vector<double> values,
                   ReadTimePart(source, column, 0, unit == 3600 ? 240000 : 61));
  double most = 0;
  for (const double value : values) most = std::fmax(most, value);
  // Under any other heading than "hour", 10.30 is half past ten, and 0.5 a spreadsheet's noon.
  const bool hours = PartOf(source.grid, column) == Part::kHour;
  if (unit == 3600 && !hours && most <= 24 && AllLikeClocks(source.grid, column) && most >= 1) {
    for (double& value : values) value = std::round(value * 100);
    most = 2400;
  }
  const double scale = unit == 3600 && !hours && most < 1 ? kDaySeconds : unit;
  Tally impossible;
  for (size_t row = 0; row < values.size(); ++row) {
    double& value = values[row];
    if (unit < 3600 || most <= 24 || std::isnan(value)) {
      value *= scale;
      continue;
    }
    value = CompactClock(most <= 2400 ? value * 100 : value).value_or(NAN);
    if (std::isnan(value)) impossible.Add(source.grid.lines[row], source.grid.At(row, column));
  }
  RETURN_IF_ERROR(CheckReadable(source, column, impossible));
  return values;
}

// What the time of day is added to. Takes its columns from `columns`.
absl::StatusOr<RowTimes> ReadDays(const TimeSource& source, std::span<const size_t>& columns) {
  const Grid& grid = source.grid;
  const size_t first = columns[0];
  const Part part = PartOf(grid, first);
  const bool short_numbers =
      SurveyColumn(grid, first) == TimeText::kNumbers && grid.At(0, first).size() <= 4;
  RowTimes times{std::vector<double>(grid.rows()), DataTable::TimeKind::kSeconds};
  if (part == Part::kHour) {
    times.form = "a single day";
    times.is_clock = true;
    return times;
  }
  if (short_numbers && (part == Part::kYear || part == Part::kNone))
    return ReadDateParts(source, columns);
  columns = columns.subspan(1);
  if (short_numbers && (part == Part::kDay || part == Part::kDayOfYear) &&
      PartOf(grid, columns[0]) != Part::kMonth) {
    ASSIGN_OR_RETURN(times.values, ReadTimePart(source, first, 0, 9999));
    for (double& time : times.values) time *= kDaySeconds;
    times.form = "counted days";
    return times;
  }
  ASSIGN_OR_RETURN(times, ReadOneTimeColumn(source, first));
  if (times.kind == DataTable::TimeKind::kCalendar) return times;
  return Invalid("line ", grid.lines[0], ": several columns of times begin with a date, a year, a ",
                 "day or an hour, and go from the largest part down; ", grid.Shown(first),
                 " does not fit");
}

}  // namespace

absl::StatusOr<RowTimes> ReadTimeParts(const TimeSource& source, std::span<const size_t> columns) {
  ASSIGN_OR_RETURN(RowTimes times, ReadDays(source, columns));
  double unit = 3600;
  for (const size_t column : columns) {
    ASSIGN_OR_RETURN(const std::vector<double> seconds, ReadTimeOfDay(source, column, unit));
    for (size_t row = 0; row < seconds.size(); ++row) times.values[row] += seconds[row];
    times.is_local = true;
    unit /= 60;
  }
  if (!columns.empty()) absl::StrAppend(&times.form, ", with the time of day");
  return times;
}

}  // namespace temblor::tabular
