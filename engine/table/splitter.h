// The cells of one row. Debian's CSV libraries do not fit: libcsv is LGPL, and libfccp is from
// 2016, needs the columns when it is compiled, and has no quoted line breaks.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::tabular {

// Separators that are no one character.
inline constexpr char kBlanks = '\1';      // Any run of spaces and tabs.
inline constexpr char kWideBlanks = '\2';  // The same, but for a single space.
inline constexpr char kNoSeparator = '\n';

inline bool IsBlanks(char separator) { return separator == kBlanks || separator == kWideBlanks; }

using Cells = std::vector<std::string>;

// The cells point into the text, or into the row itself until it is split again.
class SplitRow {
 public:
  SplitRow() = default;
  SplitRow(string_view text, char separator) { Split(text, separator); }
  SplitRow(const SplitRow&) = delete;
  SplitRow& operator=(const SplitRow&) = delete;

  // Takes the first row of `text`. A quoted cell may hold separators, line ends and doubled quotes.
  // Where the separator is a space, a run of them is one.
  void Split(string_view text, char separator);

  Cells Copy() const { return {cells.begin(), cells.end()}; }

  // Trimmed, without their quotes and without the empty ones at the end. A no-break space is a
  // space in them, and a minus sign is a hyphen.
  std::vector<string_view> cells;
  size_t width = 0;       // With the empty cells at the end.
  size_t length = 0;      // In the text, with its line end.
  int inner_lines = 0;    // The line ends in quoted cells.
  bool unclosed = false;  // A quote was still open at the end of the text.

 private:
  string_view TakeCell(string_view text, char separator);
  string_view TakeQuoted(string_view text);

  std::deque<std::string> rewritten_;
};

}  // namespace temblor::tabular
