#include "engine/text/csv.h"

#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>

namespace temblor {

CsvRow ReadCsvRow(string_view text, char separator) {
  CsvRow row{CsvCells(1)};
  bool blank = true;  // A quote counts only at the start of a cell. Later on it means inches.
  while (row.length < text.size()) {
    const char c = text[row.length++];
    if (row.unclosed) {
      const bool doubled = c == '"' && absl::StartsWith(text.substr(row.length), "\"");
      row.length += doubled ? 1 : 0;
      row.unclosed = c != '"' || doubled;
      if (row.unclosed) row.cells.back() += c;
    } else if (c == '\n') {
      break;
    } else if (c == separator) {
      if (separator != ' ' || !blank) row.cells.emplace_back();
      blank = true;
    } else {
      row.unclosed = c == '"' && blank;
      if (!row.unclosed) row.cells.back() += c;
      blank = blank && absl::ascii_isspace(c);
    }
  }
  for (std::string& cell : row.cells) {
    absl::StrReplaceAll({{"\u00a0", " "}, {"−", "-"}}, &cell);
    absl::StripAsciiWhitespace(&cell);
  }
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  return row;
}

size_t FindCsvComment(string_view line) {
  const size_t mark = line.find('#');
  const size_t end = line.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ", mark);
  const bool error =
      end != string_view::npos && end > mark + 1 && absl::StrContains("/!?", line[end]);
  return error ? string_view::npos : mark;
}

std::optional<double> CsvNumber(string_view cell) {
  double number = 0;
  const bool read = absl::SimpleAtod(absl::StrReplaceAll(cell, {{",", "."}}), &number);
  return read && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

bool MayGroupThousands(string_view cell, char mark) {
  const size_t at = cell.find(mark);
  return at != string_view::npos && at + 4 == cell.size() && cell.find_first_not_of("+-0") < at;
}

}  // namespace temblor
