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

absl::StatusOr<RowTimes> ReadTimeColumns(const TimeSource& source,
                                         std::span<const size_t> columns) {
  return columns.size() == 1 ? ReadOneTimeColumn(source, columns[0])
                             : ReadTimeParts(source, columns);
}

bool HoldsHalfDays(const Grid& grid, size_t column) {
  for (size_t row = 0; row < grid.rows(); ++row) {
    if (!IsAmong(grid.At(row, column), " am pm a.m. p.m. ")) return false;
  }
  return true;
}

// Where AM and PM have a column of their own.
void AddHalfDays(const Grid& grid, RowTimes& times) {
  const auto hour_of = [](double time) {
    return std::floor((time - std::floor(time / kDaySeconds) * kDaySeconds) / 3600);
  };
  if (!times.is_local) return;
  size_t column = 0;
  while (column < grid.columns.size() && !HoldsHalfDays(grid, column)) ++column;
  if (column == grid.columns.size() ||
      std::ranges::any_of(times.values, [&](double time) { return hour_of(time) > 12; }))
    return;
  for (size_t row = 0; row < grid.rows(); ++row) {
    const bool after_noon = absl::ascii_tolower(grid.At(row, column)[0]) == 'p';
    times.values[row] +=
        ((after_noon ? 12 : 0) - (hour_of(times.values[row]) == 12 ? 12 : 0)) * 3600;
  }
  times.columns.push_back(column);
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

absl::StatusOr<RowTimes> ReadOneTimeColumn(const TimeSource& source, size_t column) {
  return SurveyColumn(source.grid, column) == TimeText::kNumbers ? ReadNumericTimes(source, column)
                                                                 : ReadWrittenTimes(source, column);
}

absl::Status CheckReadable(const TimeSource& source, size_t column, const Tally& unreadable) {
  // The first row may still belong to the header, and give each column's format.
  const bool only_first =
      unreadable.count == 1 && unreadable.line == source.grid.lines[0] && source.grid.rows() > 2;
  if (only_first || unreadable.IsRareAmong(source.grid.rows())) return absl::OkStatus();
  return Invalid(unreadable.First(), " is not a time, in the column ", source.grid.Shown(column),
                 "; mend it, name another with ", source.settings.Spelt("time", "COLUMN"),
                 ", or space the rows evenly with ", source.settings.Spelt("time", "none"));
}

absl::StatusOr<RowTimes> ReadRowTimes(const TimeSource& source) {
  const Grid& grid = source.grid;
  const bool named = !source.settings.time.empty();
  ASSIGN_OR_RETURN(std::vector<size_t> columns,
                   named ? FindNamedTimeColumns(source) : ChooseTimeColumns(source));
  if (columns.size() > 1 && HoldsHalfDays(grid, columns.back())) columns.pop_back();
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
  AddHalfDays(grid, times);
  std::string shown;
  for (const size_t column : times.columns)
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
