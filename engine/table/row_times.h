// The time of each row of a grid.
#pragma once

#include "engine/table/column_survey.h"
#include "engine/table/data_table.h"
#include "engine/table/number_column.h"

namespace temblor::tabular {

struct RowTimes {
  std::vector<double> values;  // In the file's order, and NaN where a row has none.
  DataTable::TimeKind kind = DataTable::TimeKind::kRows;
  std::string unit;
  std::string form;             // For a note: "Unix times in ms".
  std::vector<size_t> columns;  // That they come from.
  bool is_clock = false;        // Times of day, with no date.
  bool is_local = false;        // Dates and times with no zone.
};

// What the readers of times are given.
struct TimeSource {
  const Grid& grid;
  const NumberReader& numbers;
  const Settings& settings;
  Remarks& remarks;
};

// From the columns that the settings name, or else from those that plainly hold the time.
absl::StatusOr<RowTimes> ReadRowTimes(const TimeSource& source);

// In time_choice.cc: the columns that plainly hold the time, largest part first; or none.
absl::StatusOr<std::vector<size_t>> ChooseTimeColumns(const TimeSource& source);

// In written_times.cc and numeric_times.cc: one column.
absl::StatusOr<RowTimes> ReadWrittenTimes(const TimeSource& source, size_t column);
absl::StatusOr<RowTimes> ReadNumericTimes(const TimeSource& source, size_t column);

// Either of those, as the column's cells call for.
absl::StatusOr<RowTimes> ReadOneTimeColumn(const TimeSource& source, size_t column);
// In time_parts.cc: several columns, largest part first.
absl::StatusOr<RowTimes> ReadTimeParts(const TimeSource& source, std::span<const size_t> columns);

// Refuses a column of times with more than the odd unreadable cell.
absl::Status CheckReadable(const TimeSource& source, size_t column, const Tally& unreadable);

}  // namespace temblor::tabular
