// What is worked out once of a whole table.
#pragma once

#include <span>
#include <vector>

#include "engine/model/chart.h"

namespace temblor::table {

struct ColumnRange {
  double min = 0;
  double max = 0;
  // The 1st and the 99th percentile. If those are equal they are `min` and `max`, and a constant
  // lies halfway between them.
  double low = 0;
  double high = 0;
};

// Leaves out the gaps.
ColumnRange RangeOf(std::span<const double> values);

// Where each row lies, from 0 for the first to 1 for the last. Rows of a single time are all at 0.
std::vector<double> PositionsOf(const DataTable& table);

Chart MakeChart(const DataTable& table, std::span<const double> positions,
                std::span<const ColumnRange> ranges);

}  // namespace temblor::table
