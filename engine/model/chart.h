#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/table/data_table.h"

namespace temblor {

// A table, reduced for a plot. Its span of time is cut into equal bins, and those without rows are
// left out.
struct Chart {
  static constexpr int16_t kTop = 1000;
  static constexpr int16_t kGap = -1;

  struct Column {
    std::string name;
    std::string header;
    std::string unit;
    double min = 0;
    double max = 0;
    // For each bin: from 0 at `min` to kTop at `max`, or kGap.
    std::vector<int16_t> lows;
    std::vector<int16_t> highs;
  };

  std::string file;
  uint32_t rows = 0;
  DataTable::TimeKind time_kind = DataTable::TimeKind::kRows;
  std::string time_header;
  std::string time_unit;
  double first_time = 0;
  double last_time = 0;
  std::vector<uint32_t> counts;  // Of the rows in each bin.
  std::vector<float> positions;  // Of each bin's first row, from 0 to 1.
  std::vector<Column> columns;
};

}  // namespace temblor
