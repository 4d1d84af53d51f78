#include "engine/table/rows.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

namespace temblor::tabular {
namespace {

constexpr string_view kStampArrow = " ->";

char OwnSeparator(string_view line) {
  const size_t strong = line.find_first_of(";\t|");
  if (strong != string_view::npos) return line[strong];
  return absl::StrContains(line, ',') ? ',' : ' ';
}

}  // namespace

size_t FindComment(string_view line) {
  const size_t mark = line.find('#');
  const size_t end = line.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ", mark);
  const bool error =
      end != string_view::npos && end > mark + 1 && absl::StrContains("/!?", line[end]);
  return error ? string_view::npos : mark;
}

bool IsComment(string_view line) {
  line = absl::StripLeadingAsciiWhitespace(line);
  return absl::StartsWith(line, "#") && FindComment(line) == 0;
}

string_view StampOf(string_view line) {
  const string_view stamp = line.substr(0, line.find_first_not_of("0123456789:."));
  const bool is_stamp = std::count(stamp.begin(), stamp.end(), ':') == 2 &&
                        absl::StartsWith(line.substr(stamp.size()), kStampArrow);
  return is_stamp ? stamp : "";
}

bool RowReader::Next() {
  if (end_ >= text_.size()) return false;
  start_ = end_;
  line_ = next_line_;
  first_line_ = text_.substr(start_, text_.find('\n', start_) - start_);
  stamp_ = dialect_.stamped ? StampOf(first_line_) : "";
  if (!stamp_.empty()) first_line_.remove_prefix(stamp_.size() + kStampArrow.size());
  is_comment_ = IsComment(first_line_);
  if (first_line_ == "```") first_line_.remove_prefix(3);  // As copied from Markdown.
  if (dialect_.separator == kAnySeparator) {
    const string_view line = first_line_.substr(0, FindComment(first_line_));
    Split(line, OwnSeparator(line));
    end_ = first_line_.end() - text_.begin() + 1;
    ++next_line_;
  } else {
    Take(is_comment_ ? first_line_.size() + 1 : string_view::npos);
  }
  return true;
}

void RowReader::KeepToLine() { Take(first_line_.size() + 1); }

void RowReader::Take(size_t bytes) {
  const size_t from = first_line_.data() - text_.data();
  Split(text_.substr(from, std::min(bytes, dialect_.max_row_bytes)), dialect_.separator);
  end_ = from + length;
  next_line_ = line_ + 1 + (length > first_line_.size() + 1 ? inner_lines : 0);
}

}  // namespace temblor::tabular
