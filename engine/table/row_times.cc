#include "engine/table/row_times.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "engine/table/date_time.h"
#include "engine/table/time_heading.h"
#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

absl::StatusOr<std::vector<size_t>> FindNamedTimeColumns(const TimeSource& source) {
  std::vector<std::string> names = source.settings.time;
  if (names.size() == 1 && !source.grid.Find(names[0]).ok()) {
    if (SameName(names[0], "none")) return std::vector<size_t>();
    names = absl::StrSplit(source.settings.time[0], absl::ByAnyChar(",+"));
  }
  std::vector<size_t> columns;
  for (const std::string& name : names) {
    const absl::StatusOr<size_t> column = source.grid.Find(absl::StripAsciiWhitespace(name));
    RETURN_IF_ERROR(Within(source.settings.from_flags ? "--time" : "time", column.status()));
    columns.push_back(*column);
  }
  return columns;
}

// Whole or not, from `low` to `high`. A month may be given by its name.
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
    if (value >= low && value <= high) continue;
    value = NAN;
    if (!MeansGap(cell)) unreadable.Add(source.grid.lines[row], cell);
  }
  RETURN_IF_ERROR(CheckReadable(source, column, unreadable));
  return std::move(numbers.values);
}

// From a year, and then a month and a day, or a day of the year. Takes those from `columns`.
absl::StatusOr<RowTimes> ReadDateParts(const TimeSource& source, std::span<const size_t>& columns) {
  const Grid& grid = source.grid;
  const bool ordinal =
      ReadTimeHeading(grid.columns[columns[1]]).part == TimeHeading::Part::kDayOfYear;
  const size_t used = ordinal ? 2 : std::min<size_t>(3, columns.size());
  RowTimes times{.kind = DataTable::TimeKind::kCalendar, .form = "the parts of a date"};
  ASSIGN_OR_RETURN(times.values, ReadTimePart(source, columns[0], -9999, 9999));
  ASSIGN_OR_RETURN(const std::vector<double> second,
                   ReadTimePart(source, columns[1], 1, ordinal ? 367 : 12));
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

bool AllLikeClocks(const Grid& grid, size_t column) {
  for (size_t row = 0; row < grid.rows(); ++row) {
    const string_view cell = grid.At(row, column);
    if (MeansGap(cell)) continue;
    if (cell.size() < 4 || cell[cell.size() - 3] != '.' || cell[cell.size() - 2] > '5')
      return false;
  }
  return true;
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
  const bool hours = ReadTimeHeading(source.grid.columns[column]).part == TimeHeading::Part::kHour;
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
    const double digits = most <= 2400 ? value * 100 : value;
    const double minutes = std::fmod(std::floor(digits / 100), 100);
    value = std::floor(digits / 10000) * 3600 + minutes * 60 + std::fmod(digits, 100);
    if (minutes < 60) continue;
    value = NAN;
    impossible.Add(source.grid.lines[row], source.grid.At(row, column));
  }
  RETURN_IF_ERROR(CheckReadable(source, column, impossible));
  return values;
}

absl::StatusOr<RowTimes> ReadOneTimeColumn(const TimeSource& source, size_t column) {
  return SurveyColumn(source.grid, column) == TimeText::kNumbers ? ReadNumericTimes(source, column)
                                                                 : ReadWrittenTimes(source, column);
}

absl::StatusOr<RowTimes> ReadTimeColumns(const TimeSource& source,
                                         std::span<const size_t> columns) {
  if (columns.size() == 1) return ReadOneTimeColumn(source, columns[0]);
  RowTimes times;
  if (SurveyColumn(source.grid, columns[0]) == TimeText::kNumbers &&
      source.grid.At(0, columns[0]).size() <= 4) {
    ASSIGN_OR_RETURN(times, ReadDateParts(source, columns));
  } else {
    ASSIGN_OR_RETURN(times, ReadOneTimeColumn(source, columns[0]));
    if (times.kind != DataTable::TimeKind::kCalendar) {
      return Invalid("line ", source.grid.lines[0], ": ", Quoted(source.grid.At(0, columns[0])),
                     " is no date or year, which the first of several columns of times must be");
    }
    columns = columns.subspan(1);
  }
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

// For a table in which no column was taken as the time, though one is headed somewhat like it.
void WarnOfPossibleTime(const TimeSource& source) {
  for (size_t i = 0; i < source.grid.columns.size(); ++i) {
    const Grid::Column& column = source.grid.columns[i];
    const TimeText text = SurveyColumn(source.grid, i);
    const bool hinted = ReadTimeHeading(column).claim != TimeHeading::Claim::kNone;
    if (text == TimeText::kNone || (!hinted && text != TimeText::kClocks)) continue;
    source.remarks.Warn("The column ", source.grid.Shown(i), " is not taken as the time. Set ",
                        source.settings.Spelt("time", column.name), " if it is, or else ",
                        source.settings.Spelt("time", "none"), ".");
    return;
  }
}

}  // namespace

absl::Status CheckReadable(const TimeSource& source, size_t column, const Tally& unreadable) {
  if (unreadable.IsRareAmong(source.grid.rows())) return absl::OkStatus();
  return Invalid(unreadable.First(), " is not a time, in the column ", source.grid.Shown(column),
                 "; mend it, name another with ", source.settings.Spelt("time", "COLUMN"),
                 ", or space the rows evenly with ", source.settings.Spelt("time", "none"));
}

absl::StatusOr<RowTimes> ReadRowTimes(const TimeSource& source) {
  const Grid& grid = source.grid;
  const bool named = !source.settings.time.empty();
  ASSIGN_OR_RETURN(const std::vector<size_t> columns,
                   named ? FindNamedTimeColumns(source) : ChooseTimeColumns(source));
  RowTimes times;
  if (columns.empty()) {
    times.values.resize(grid.rows());
    std::iota(times.values.begin(), times.values.end(), 0);
    source.remarks.Note(named ? "The" : "No column is plainly the time, so the",
                        " rows are evenly spaced.");
    if (!named) WarnOfPossibleTime(source);
    return times;
  }
  ASSIGN_OR_RETURN(times, ReadTimeColumns(source, columns));
  times.columns = columns;
  std::string shown;
  for (const size_t column : columns)
    absl::StrAppend(&shown, shown.empty() ? "" : ", ", grid.Shown(column));
  source.remarks.Note("The time is from ", shown, ", read as ", times.form, ".");
  Tally untimed;
  for (size_t row = 0; row < grid.rows(); ++row) {
    if (std::isnan(times.values[row])) untimed.Add(grid.lines[row], grid.At(row, columns[0]));
  }
  if (untimed.count == grid.rows()) return CheckReadable(source, columns[0], untimed);
  if (untimed.count > 0) source.remarks.Warn("Left out ", untimed.Of("row"), " without a time.");
  return times;
}

}  // namespace temblor::tabular
