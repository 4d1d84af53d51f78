// The first rows of a table, from which its form is judged.
#pragma once

#include <vector>

#include "engine/table/rows.h"

namespace temblor::tabular {

enum class CellKind : char { kEmpty, kGap, kNumber, kTime, kText };

CellKind KindOf(string_view cell);
inline bool IsValue(CellKind kind) { return kind == CellKind::kNumber || kind == CellKind::kTime; }

// A line such as -----+-----, which counts as empty.
bool IsRule(string_view line);

struct SampleRow {
  int line = 0;
  int next_line = 0;
  size_t start = 0;
  size_t end = 0;
  string_view text;  // Its first line.
  bool is_comment = false;
  Cells cells;  // Of a comment, without its mark.
  std::vector<CellKind> kinds;
  size_t width = 0;

  bool HasValue() const;
};

struct Sample {
  Dialect dialect;
  std::vector<SampleRow> rows;    // No empty ones, and of a run of comments only the last few.
  size_t width = 0;               // The usual one of the rows with values.
  std::vector<CellKind> columns;  // What each mostly holds.

  // How many of the row's cells are text where a value belongs.
  size_t CountMisfits(const SampleRow& row) const;
};

// Lines before `first_line` are passed over.
Sample TakeSample(string_view text, Dialect dialect, int first_line);

}  // namespace temblor::tabular
