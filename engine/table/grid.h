// A table's cells as text, without its titles, comments, repeated headers and totals.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/table/settings.h"

namespace temblor::tabular {

// It points into the text, which must outlast it.
class Grid {
 public:
  struct Column {
    std::string header;  // As written, or empty.
    std::string unit;    // From the header or a row of units.
    std::string name;
  };

  explicit Grid(string_view text) : text_(text) {}

  size_t rows() const { return lines.size(); }
  string_view At(size_t row, size_t column) const {
    const auto [start, size] = cells_[column][row];
    return {
        start < text_.size() ? text_.data() + start : rewritten_.data() + (start - text_.size()),
        size};
  }
  // For a message: its header in quotes, or else its name.
  std::string Shown(size_t column) const;
  // By its name, its header or its number from 1.
  absl::StatusOr<size_t> Find(string_view name) const;

  void Reserve(size_t rows);
  void Append(size_t column, string_view cell);
  // Frees the cells of a column that has been read.
  void Release(size_t column) { cells_[column] = std::vector<Extent>(); }

  std::vector<Column> columns;
  std::vector<int> lines;        // Of each row.
  std::vector<size_t> restarts;  // The rows that follow a repeated header.
  int header_line = 0;           // Or 0.
  char separator = ',';
  bool stamped = false;  // The last column has the times of a serial monitor.

 private:
  struct Extent {
    uint32_t start;  // In the text, or counting on into `rewritten_`.
    uint32_t size;
  };

  string_view text_;
  std::string rewritten_;
  std::vector<std::vector<Extent>> cells_;
};

// It has at least one row.
absl::StatusOr<Grid> ReadGrid(string_view text, const Settings& settings, Remarks& remarks);

}  // namespace temblor::tabular
