// A table's reading as text, so that a test can state all of it in one line.
#pragma once

#include <cmath>

#include <absl/strings/str_join.h>

#include "engine/core/names.h"
#include "engine/table/data_table.h"
#include "tests/support/checks.h"

namespace temblor::test {

// `keys` is in TOML.
inline absl::StatusOr<DataTable> TryTable(string_view text, string_view keys = "") {
  return ReadDataTable(text, Must(ParseToml(keys, "scene.toml")));
}

// "1 2.5 _", with _ for a gap.
inline std::string Spaced(const std::vector<double>& values) {
  return absl::StrJoin(values, " ", [](std::string* out, double value) {
    *out += std::isnan(value) ? "_" : FormatNumber(value);
  });
}

// "0 10 | a 1 2 | b 3 _": the times, and each column.
inline std::string Contents(string_view text, string_view keys = "") {
  const absl::StatusOr<DataTable> table = TryTable(text, keys);
  if (!table.ok()) return table.status().ToString();
  std::string all = Spaced(table->times);
  for (const DataColumn& column : table->columns)
    absl::StrAppend(&all, " | ", column.name, " ", Spaced(column.values));
  return all;
}

inline std::string Warnings(string_view text, string_view keys = "") {
  return absl::StrJoin(Must(TryTable(text, keys)).warnings, "\n");
}

}  // namespace temblor::test
