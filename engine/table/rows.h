// Walks through the rows of a table, and knows their lines.
#pragma once

#include "engine/table/splitter.h"

namespace temblor::tabular {

// Of several that fit equally, the first is taken.
inline constexpr string_view kSeparators = "\t;,|";

// Each line shows its own separator, and may end in a comment. For lists that people type.
inline constexpr char kAnySeparator = '\3';

struct Dialect {
  char separator = ',';
  bool stamped = false;  // Lines start with the time, as in Arduino's serial monitor.
  size_t max_row_bytes = string_view::npos;  // A row is cut off there.
};

// Where a comment starts in a line, or npos. A spreadsheet's error, such as #N/A or #REF!, is none.
size_t FindComment(string_view line);
bool IsComment(string_view line);

// "09:00:00.120" of a line that starts with "09:00:00.120 -> ", or nothing.
string_view StampOf(string_view line);

class RowReader : public SplitRow {
 public:
  // `first_line` is the number of the line at `offset`.
  RowReader(string_view text, Dialect dialect, size_t offset = 0, int first_line = 1)
      : text_(text), dialect_(dialect), end_(offset), next_line_(first_line) {}

  // Goes to the next row, which may be empty or a comment. False at the end.
  bool Next();
  // Takes only the row's first line, for a title with a stray quote.
  void KeepToLine();

  int line() const { return line_; }
  int next_line() const { return next_line_; }
  size_t start() const { return start_; }
  size_t end() const { return end_; }
  string_view first_line() const { return first_line_; }  // Without its stamp.
  string_view stamp() const { return stamp_; }
  bool is_comment() const { return is_comment_; }

 private:
  void Take(size_t bytes);

  string_view text_;
  Dialect dialect_;
  size_t start_ = 0;
  size_t end_;
  int line_ = 0;
  int next_line_;
  string_view first_line_;
  string_view stamp_;
  bool is_comment_ = false;
};

}  // namespace temblor::tabular
