// Tables in long form, where a column says which series each row belongs to.
#pragma once

#include "engine/table/row_times.h"

namespace temblor::tabular {

struct Series {
  std::string label;
  std::vector<uint32_t> rows;  // Of the grid, in the order of their times.
};

struct LongForm {
  size_t column = 0;  // That has the labels.
  std::vector<Series> series;
  std::vector<double> times;         // Of the merged rows.
  std::vector<uint32_t> merged_row;  // For each row of the grid.
};

// The column that has the labels, if any does.
absl::StatusOr<std::optional<size_t>> FindSeriesColumn(const TimeSource& source,
                                                       const RowTimes& times);

// Nothing unless the table is in long form and has several series. Rows of one time merge, unless
// they are of one series. `order` is as SortRows gives it.
absl::StatusOr<std::optional<LongForm>> FindLongForm(const TimeSource& source,
                                                     const RowTimes& times,
                                                     const std::vector<uint32_t>& order);

}  // namespace temblor::tabular
