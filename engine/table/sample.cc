#include "engine/table/sample.h"

#include <algorithm>
#include <array>
#include <map>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "engine/table/data_table.h"
#include "engine/table/date_time.h"
#include "engine/table/number.h"
#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

constexpr size_t kSampleRows = 1500;
constexpr size_t kSampleCells = 30'000;
constexpr size_t kSampleRowBytes = 1 << 20;
constexpr size_t kCommentsKept = 4;

SampleRow Describe(const RowReader& reader, char separator) {
  SampleRow row{reader.line(), reader.next_line(),  reader.start(),
                reader.end(),  reader.first_line(), reader.is_comment()};
  string_view text = absl::StripLeadingAsciiWhitespace(row.text);
  row.is_comment = row.is_comment || absl::StartsWith(text, "//") || absl::StartsWith(text, "% ");
  SplitRow bare;
  if (row.is_comment) {
    text = text.substr(std::min(text.find_first_not_of("#/%"), text.size()), kSampleRowBytes);
    bare.Split(text, separator);
  }
  const SplitRow& split = row.is_comment ? bare : static_cast<const SplitRow&>(reader);
  row.width = split.width;
  for (const string_view cell : split.cells) {
    if (row.cells.size() > kMaxTableColumns) break;
    // Between spaces, "Depth (km)" is still one heading.
    if (IsBlanks(separator) && !row.cells.empty() && cell.size() > 2 &&
        absl::StrContains("([", cell[0]) && row.kinds.back() == CellKind::kText &&
        !absl::StrContains(")]", row.cells.back().back()) && KindOf(cell) == CellKind::kText) {
      absl::StrAppend(&row.cells.back(), " ", cell);
      --row.width;
      continue;
    }
    row.cells.emplace_back(cell);
    row.kinds.push_back(KindOf(cell));
  }
  return row;
}

void FindUsualShape(Sample& sample) {
  std::map<size_t, size_t> rows_by_width;
  size_t most = 0;
  for (const SampleRow& row : sample.rows) {
    if (row.is_comment || !row.HasValue()) continue;
    const size_t rows = ++rows_by_width[row.width];
    if (rows > most || (rows == most && row.width > sample.width)) sample.width = row.width;
    most = std::max(most, rows);
  }
  std::vector<std::array<size_t, 5>> counts;
  for (const SampleRow& row : sample.rows) {
    if (row.is_comment || !row.HasValue() || row.width != sample.width) continue;
    counts.resize(std::max(counts.size(), row.kinds.size()));
    for (size_t i = 0; i < row.kinds.size(); ++i) ++counts[i][static_cast<int>(row.kinds[i])];
  }
  for (const auto& [empty, gaps, numbers, times, texts] : counts) {
    using enum CellKind;
    sample.columns.push_back(numbers + times + texts == 0 ? (gaps > 0 ? kGap : kEmpty)
                             : texts > numbers + times    ? kText
                             : times > numbers            ? kTime
                                                          : kNumber);
  }
}

}  // namespace

CellKind KindOf(string_view cell) {
  if (cell.empty()) return CellKind::kEmpty;
  if (ParseNumber(cell) || SwitchValue(cell)) return CellKind::kNumber;
  if (MeansGap(cell)) return CellKind::kGap;
  return ParseTime(cell) ? CellKind::kTime : CellKind::kText;
}

bool IsRule(string_view line) {
  return line.find_first_not_of("-=+|: \t") == string_view::npos &&
         (absl::StrContains(line, "--") || absl::StrContains(line, "=="));
}

bool SampleRow::HasValue() const { return std::ranges::any_of(kinds, IsValue); }

size_t Sample::CountMisfits(const SampleRow& row) const {
  size_t misfits = 0;
  for (size_t i = 0; i < std::min(columns.size(), row.kinds.size()); ++i)
    misfits += IsValue(columns[i]) && row.kinds[i] == CellKind::kText ? 1 : 0;
  return misfits;
}

Sample TakeSample(string_view text, Dialect dialect, int first_line) {
  Sample sample{dialect};
  dialect.max_row_bytes = kSampleRowBytes;
  size_t cells = 0;
  size_t comments = 0;
  RowReader reader(text, dialect);
  while (sample.rows.size() < kSampleRows && cells < kSampleCells && reader.Next()) {
    if (reader.line() < first_line || reader.unclosed) reader.KeepToLine();
    cells += reader.length / 100;
    if (reader.line() < first_line || reader.cells.empty() || IsRule(reader.first_line())) continue;
    SampleRow row = Describe(reader, dialect.separator);
    if (row.cells.empty() || absl::StartsWithIgnoreCase(row.cells[0], "sep=")) continue;
    comments = row.is_comment ? comments + 1 : 0;
    if (comments > kCommentsKept && first_line == 0)
      sample.rows.erase(sample.rows.end() - kCommentsKept);
    cells += row.is_comment ? 1 : row.cells.size();
    sample.rows.push_back(std::move(row));
  }
  FindUsualShape(sample);
  return sample;
}

}  // namespace temblor::tabular
