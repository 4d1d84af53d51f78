#include "engine/table/splitter.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>

namespace temblor::tabular {
namespace {

constexpr size_t kMaxCellsKept = 1 << 20;  // Far past any reader's limit.

size_t FindCellEnd(string_view text, size_t at, char separator) {
  if (!IsBlanks(separator)) {
    while (at < text.size() && text[at] != separator && text[at] != '\n') ++at;
    return at;
  }
  for (; at < text.size() && text[at] != '\n' && text[at] != '\t'; ++at) {
    if (text[at] != ' ') continue;
    if (separator == kBlanks || (at + 1 < text.size() && absl::ascii_isblank(text[at + 1]))) break;
  }
  return at;
}

bool IsAscii(string_view text) {
  char bits = 0;
  for (const char c : text) bits |= c;
  return (bits & 0x80) == 0;
}

}  // namespace

void SplitRow::Split(string_view text, char separator) {
  cells.clear();
  if (!rewritten_.empty()) rewritten_.clear();
  width = length = inner_lines = 0;
  unclosed = false;
  for (bool more = true; more;) {
    const string_view cell = TakeCell(text, separator);
    if (!cell.empty() && cells.size() < kMaxCellsKept) {
      cells.resize(std::min(width, kMaxCellsKept));
      cells.push_back(cell);
    }
    ++width;
    more = length < text.size() && text[length++] != '\n';
  }
  if (IsBlanks(separator)) width = cells.size();
}

string_view SplitRow::TakeCell(string_view text, char separator) {
  while (length < text.size() && absl::ascii_isspace(text[length]) && text[length] != '\n' &&
         (text[length] != separator || separator == ' '))
    ++length;
  // A quote counts only at the start of a cell. Later on it means inches.
  string_view cell = length < text.size() && text[length] == '"' ? TakeQuoted(text) : "";
  const size_t start = std::exchange(length, FindCellEnd(text, length, separator));
  const string_view rest = text.substr(start, length - start);
  if (!rest.empty()) cell = cell.empty() ? rest : rewritten_.emplace_back(absl::StrCat(cell, rest));
  if (!IsAscii(cell) && (absl::StrContains(cell, "\u00a0") || absl::StrContains(cell, "−")))
    cell = rewritten_.emplace_back(absl::StrReplaceAll(cell, {{"\u00a0", " "}, {"−", "-"}}));
  return absl::StripAsciiWhitespace(cell);
}

string_view SplitRow::TakeQuoted(string_view text) {
  const size_t start = length + 1;
  size_t end = text.find('"', start);
  bool doubled = false;
  while (end != string_view::npos && end + 1 < text.size() && text[end + 1] == '"') {
    doubled = true;
    end = text.find('"', end + 2);
  }
  unclosed = end == string_view::npos;
  length = unclosed ? text.size() : end + 1;
  const string_view inside = text.substr(start, end - start);
  inner_lines += static_cast<int>(std::count(inside.begin(), inside.end(), '\n'));
  if (!doubled) return inside;
  return rewritten_.emplace_back(absl::StrReplaceAll(inside, {{"\"\"", "\""}}));
}

}  // namespace temblor::tabular
