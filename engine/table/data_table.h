// A table of data, read from text as people save it. docs/reference/table-files.md describes the
// forms.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/text/setting.h"

namespace temblor {

inline constexpr size_t kMaxTableBytes = size_t{1} << 30;
inline constexpr size_t kMaxTableRows = 10'000'000;
inline constexpr size_t kMaxTableColumns = 1024;
inline constexpr size_t kMaxTableCells = size_t{1} << 28;  // A million rows of 256 columns fit.

struct DataColumn {
  std::string header;          // As written.
  std::string name;            // "depth" for "Depth (km)". Unique, and a name in an expression.
  std::string unit;            // "km", from the header or a row of units; or empty.
  std::vector<double> values;  // One for each row, and NaN for a gap. At least one is a number.
  size_t number = 0;           // Among the file's columns, from 1; or 0 for a series.
};

// The rows are in the order of their times. Those of one time keep the file's order.
struct DataTable {
  enum class TimeKind {
    kRows,      // There is no time column, and `times` counts the rows from 0.
    kNumber,    // In `time_unit`, which may be unknown: years, days of a light curve, a depth.
    kSeconds,   // Elapsed or clock times, in seconds.
    kCalendar,  // Seconds since 1970 in UTC. A time without a zone counts as UTC.
  };

  std::vector<DataColumn> columns;  // Those that hold numbers, less the time. Events may have none.
  std::vector<double> times;        // One for each row. At least one.
  TimeKind time_kind = TimeKind::kRows;
  std::string time_header;
  std::string time_unit;

  std::vector<std::string> notes;     // How the file was read.
  std::vector<std::string> warnings;  // What was left out or assumed, and the key that settles it.
};

// A key that says how to read a table. A command has it as a flag: --date-order for date_order.
struct TableKey {
  std::string name;
  std::string placeholder;  // For a flag's value: "COLUMN".
  std::string help;
};

std::span<const TableKey> TableKeys();

// `text` is in UTF-8 with \n line ends. `keys` is a table with any of TableKeys(); where its
// location starts with "--", messages name the keys as flags. An error names the line.
absl::StatusOr<DataTable> ReadDataTable(string_view text, const Setting& keys);

}  // namespace temblor
