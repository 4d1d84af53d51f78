// A column's cells as numbers.
#pragma once

#include <span>

#include "engine/table/grid.h"

namespace temblor::tabular {

// A column of a grid, or some of its rows.
struct ColumnCells {
  const Grid& grid;
  size_t column;
  std::string shown = grid.Shown(column);
  std::span<const uint32_t> rows;  // Empty for all.

  size_t size() const { return rows.empty() ? grid.rows() : rows.size(); }
  size_t row(size_t i) const { return rows.empty() ? i : rows[i]; }
  string_view operator[](size_t i) const { return grid.At(row(i), column); }
  int line(size_t i) const { return grid.lines[row(i)]; }
};

struct Numbers {
  std::vector<double> values;  // NaN for a gap or an unreadable cell. Empty for a column of text.
  std::string unit;
  size_t count = 0;  // Of those that are not NaN.
  Tally unreadable;
};

// A column shows its own decimal mark. Where it does not, the other columns do.
class NumberReader {
 public:
  NumberReader(const Grid& grid, const Settings& settings);

  // Fails only if it is in doubt what a number means.
  absl::StatusOr<Numbers> Read(const ColumnCells& cells, Remarks& remarks) const;

 private:
  struct Marks;

  absl::StatusOr<char> ChooseMark(const ColumnCells& cells, const Marks& marks,
                                  Remarks& remarks) const;

  const Settings& settings_;
  bool has_points_ = false;  // Anywhere in the table, beyond doubt.
  bool has_commas_ = false;
};

}  // namespace temblor::tabular
