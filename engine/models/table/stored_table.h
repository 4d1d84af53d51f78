#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/model/assets.h"
#include "engine/models/table/packed_column.h"
#include "engine/models/table/summary.h"

namespace temblor::table {

// A table as it travels to nodes and into the log: numbers, which no reader's guess can change any
// more. Logged sessions hold these bytes, so every later version must open them.
struct StoredTable {
  struct Column {
    PackedColumn values;
    double low = 0;  // Its usual range.
    double high = 0;
  };

  static absl::StatusOr<std::string> Encode(const DataTable& table);
  // The bytes may come from anywhere.
  static absl::StatusOr<StoredTable> Open(std::shared_ptr<const AssetContents> contents);

  uint32_t rows() const { return chart.rows; }

  std::shared_ptr<const AssetContents> contents;
  Chart chart;
  PackedColumn positions;       // Rising from 0 to at most 1.
  std::vector<Column> columns;  // In the order of the chart's.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

}  // namespace temblor::table
