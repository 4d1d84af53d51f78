#include "engine/table/named_header.h"

#include <algorithm>

#include "engine/table/number.h"

namespace temblor::tabular {
namespace {

constexpr int kMaxLinesBeforeHeader = 100;
constexpr size_t kMaxNamedColumns = 200;

// The header shows the separator, which rows with decimal commas could not.
std::optional<NamedHeader> HeaderAt(string_view text, size_t start, int line,
                                    const Vocabulary& vocabulary) {
  std::optional<NamedHeader> best;
  for (const char separator : absl::StrCat(kSeparators, " ")) {
    const SplitRow row(text.substr(start, kMaxNamedRowBytes), separator);
    if (row.cells.size() > kMaxNamedColumns) continue;
    Cells cells = row.Copy();
    if (separator == ' ') {
      if (!cells.empty() && cells[0] == "#") cells.erase(cells.begin());
      // Or else a sentence with the word "angle" would pass for a header.
      const size_t known = std::ranges::count_if(cells, vocabulary.is_heading);
      if (best || 2 * known <= cells.size()) break;
    }
    if (row.unclosed || row.length == kMaxNamedRowBytes || !vocabulary.is_header(cells)) continue;
    if (!best || cells.size() > best->cells.size())
      best = NamedHeader{std::move(cells), separator, line, start, start + row.length};
  }
  return best;
}

}  // namespace

absl::Status RowTooLong(int line) {
  return Invalid("line ", line, ": a row of a table may have ", kMaxNamedRowBytes >> 10, " KiB");
}

absl::StatusOr<std::optional<NamedHeader>> FindNamedHeader(string_view text,
                                                           const Vocabulary& vocabulary) {
  std::optional<NamedHeader> header;
  bool commented = true;  // NumPy writes the header itself as a comment.
  size_t start = 0;
  for (int number = 1; number <= kMaxLinesBeforeHeader && start < text.size(); ++number) {
    const string_view line = text.substr(start, text.find('\n', start) - start);
    if (line.size() >= kMaxNamedRowBytes) return RowTooLong(number);
    const bool comment = IsComment(line);
    if (header && !comment && start >= header->end) {
      const auto is_number = [](string_view cell) { return PlainNumber(cell).has_value(); };
      if (std::ranges::any_of(SplitRow(line, header->separator).cells, is_number)) break;
    }
    if ((commented || !comment) && (!header || start >= header->end)) {
      if (std::optional<NamedHeader> found = HeaderAt(text, start, number, vocabulary)) {
        header = std::move(found);
        commented = comment;
      }
    }
    start += line.size() + 1;
  }
  return header;
}

}  // namespace temblor::tabular
