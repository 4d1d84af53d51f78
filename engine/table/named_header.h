// Finds the header of a table whose headings are known beforehand, as a layout's are.
#pragma once

#include <optional>

#include "engine/table/rows.h"

namespace temblor::tabular {

inline constexpr size_t kMaxNamedRowBytes = 32
                                            << 10;  // A spreadsheet may write 16,384 empty cells.

struct Vocabulary {
  bool (*is_heading)(const std::string& cell);
  bool (*is_header)(const Cells& cells);
};

struct NamedHeader {
  Cells cells;
  char separator = ',';
  int line = 0;
  size_t start = 0;  // In the text.
  size_t end = 0;
};

// The last line that could be the header, before the first row with a number. Titles and comments
// may come before it. Layouts are read again on replay, so a header once found must stay the same.
absl::StatusOr<std::optional<NamedHeader>> FindNamedHeader(string_view text,
                                                           const Vocabulary& vocabulary);

absl::Status RowTooLong(int line);

}  // namespace temblor::tabular
