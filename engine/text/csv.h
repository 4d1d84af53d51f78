// Tables as spreadsheets write them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor {

using CsvCells = std::vector<std::string>;

struct CsvRow {
  CsvCells cells;         // Trimmed, without their quotes and without the empty ones at the end.
  size_t length = 0;      // In the text, with its line end.
  bool unclosed = false;  // A quote was still open at the end of the text.
};

// The first row of `text`. A quoted cell may hold separators, line ends and doubled quotes. Where
// the separator is a space, a run of them is one.
CsvRow ReadCsvRow(string_view text, char separator);

// Where a comment starts in a line, or npos. A spreadsheet's error, such as #N/A or #REF!, is none.
size_t FindCsvComment(string_view line);

// A finite number, with a decimal point or a decimal comma.
std::optional<double> CsvNumber(string_view cell);

// Whether `mark` could as well part thousands as start decimals, as in 1,500.
bool MayGroupThousands(string_view cell, char mark);

}  // namespace temblor
