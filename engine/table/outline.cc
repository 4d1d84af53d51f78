#include "engine/table/outline.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

constexpr size_t kMostHeaderRows = 4;

size_t CountFilled(const SampleRow& row) {
  return row.kinds.size() - std::ranges::count(row.kinds, CellKind::kEmpty);
}

// A row that is beyond doubt one of the table's.
bool IsTypical(const Sample& sample, const SampleRow& row) {
  if (row.is_comment || row.width != sample.width || sample.CountMisfits(row) > 0) return false;
  bool any = false;
  for (size_t i = 0; i < std::min(row.kinds.size(), sample.columns.size()); ++i) {
    if (!IsValue(row.kinds[i]) || !IsValue(sample.columns[i])) continue;
    if (row.kinds[i] != sample.columns[i]) return false;
    any = true;
  }
  return any;
}

// How many columns the row would name, or 0 if it cannot be the header. Some headings may be
// numbers, such as years, if `with_numbers`.
size_t CountNamed(const Sample& sample, const SampleRow& row, bool with_numbers) {
  const char separator = sample.dialect.separator;
  if (IsBlanks(separator) || row.is_comment) {
    if (row.width != sample.width && row.cells.size() != sample.columns.size()) return 0;
  }
  const size_t misfits = sample.CountMisfits(row);
  size_t named = 0;
  size_t values = 0;
  for (size_t i = 0; i < std::min(row.kinds.size(), sample.columns.size()); ++i) {
    named += row.kinds[i] != CellKind::kEmpty ? 1 : 0;
    values += IsValue(row.kinds[i]) && !SwitchValue(row.cells[i]) ? 1 : 0;
  }
  if (misfits == 0 || (values > 0 && !with_numbers)) return 0;
  const size_t used = sample.columns.size() - std::ranges::count(sample.columns, CellKind::kEmpty);
  // A column of row numbers may have no heading.
  const bool indexed = row.kinds[0] == CellKind::kEmpty && !row.is_comment;
  if (2 * (named + (indexed ? 1 : 0)) <= used) return 0;
  // A row that says the same over most columns, such as their station, gives way to any other.
  const auto repeats = static_cast<size_t>(std::ranges::count(row.cells, row.cells.back()));
  return repeats > 2 && 2 * repeats > named ? named - 1 : named;
}

// Of the rows just above `end`, the one that names the most columns. Titles come first, so the
// later of two equals wins, unless it gives units.
std::optional<size_t> BestHeaderAbove(const Sample& sample, size_t end, bool comments) {
  std::optional<size_t> best;
  size_t most = 0;
  for (size_t i = end; i-- > 0 && end - i <= kMostHeaderRows;) {
    const SampleRow& row = sample.rows[i];
    if (row.is_comment && !comments) continue;
    const size_t named = CountNamed(sample, row, false);
    if (named == 0 && best && row.HasValue()) break;
    const bool above_units = best && *best == i + 1 && IsUnitsRow(sample.rows[*best]);
    if (named > most || (named == most && above_units) ||
        (best && named == most && row.cells == sample.rows[*best].cells)) {
      best = i;
      most = named;
    }
  }
  return best;
}

void FindHeader(Outline& outline) {
  const Sample& sample = outline.sample;
  const size_t typical = outline.body_row;
  if (typical + 1 < sample.rows.size() && IsRowOfYears(sample.rows[typical]) &&
      !IsRowOfYears(sample.rows[typical + 1])) {
    outline.header_row = outline.body_row++;
    return;
  }
  // A header with numbers among its headings, as in "time,1,2", right above the body.
  if (typical > 0 && sample.rows[typical - 1].HasValue() && !sample.rows[typical - 1].is_comment &&
      CountNamed(sample, sample.rows[typical - 1], true) > 0)
    outline.header_row = typical - 1;
  const size_t to_beat = outline.header() ? CountFilled(*outline.header()) : 0;
  for (const bool comments : {false, true}) {
    // Rows with a slip in them may lie between the header and the first typical row.
    for (size_t end = typical; end > 0; --end) {
      const SampleRow& last = sample.rows[end - 1];
      if (last.is_comment && !comments) continue;
      if (last.HasValue() && !last.is_comment && CountNamed(sample, last, false) == 0) continue;
      const std::optional<size_t> found = BestHeaderAbove(sample, end, comments);
      if (!found || found == outline.header_row || CountFilled(sample.rows[*found]) < to_beat)
        continue;
      // "Station,Oslo" above "time,1" is a title, but "time,a" above "0,error" is the header.
      if (to_beat > 0 && (sample.rows[typical - 2].next_line < outline.header()->line ||
                          IsAmong(outline.header()->cells[0], " time date year ")))
        return;
      outline.header_row = found;
      outline.body_row = *found + 1;
      while (outline.body_row < end && !sample.rows[outline.body_row].HasValue())
        ++outline.body_row;
      return;
    }
  }
  while (!outline.header_row && outline.body_row > 0) {
    const SampleRow& row = sample.rows[outline.body_row - 1];
    if (row.is_comment || !row.HasValue() || sample.CountMisfits(row) > 0) break;
    --outline.body_row;
  }
}

Outline OutlineWith(string_view text, Dialect dialect, std::optional<int> header_line) {
  Outline outline{TakeSample(text, dialect, header_line.value_or(0))};
  const std::vector<SampleRow>& rows = outline.sample.rows;
  const auto is_typical = [&](const SampleRow& row) { return IsTypical(outline.sample, row); };
  if (header_line > 0) {
    if (rows.empty() || rows[0].line != *header_line) return outline;
    outline.header_row = 0;
    if (outline.sample.width == 0) outline.sample.width = rows[0].width;
    outline.body_row = rows.size() > 1 && !rows[1].HasValue() && IsUnitsRow(rows[1]) ? 2 : 1;
    return outline;
  }
  auto first = std::ranges::find_if(rows, is_typical);
  if (first == rows.end()) first = std::ranges::find_if(rows, &SampleRow::HasValue);
  outline.body_row = first - rows.begin();
  if (first != rows.end() && !header_line) FindHeader(outline);
  return outline;
}

// How well a separator explains the text: mostly, how much of it becomes numbers and times.
double Fit(const Outline& outline) {
  const Sample& sample = outline.sample;
  const char separator = sample.dialect.separator;
  if (sample.width < (separator == kNoSeparator ? 1 : 2)) return 0;
  double fit = 0;
  for (const SampleRow& row : sample.rows) {
    if (row.is_comment || (row.width < 2 && separator != kNoSeparator)) continue;
    for (size_t i = 0; i < row.cells.size(); ++i) {
      const std::string& cell = row.cells[i];
      if (IsValue(row.kinds[i])) {
        fit += cell.size() + 1.0;
      } else if (row.kinds[i] == CellKind::kText &&
                 cell.find_first_not_of("0123456789+-.,;| \t") == std::string::npos &&
                 cell.find_first_of(",;| \t") != std::string::npos) {
        fit -= cell.size() / 2.0;  // Pieces of several numbers.
      }
    }
  }
  fit = std::max(fit, 1.0);
  const bool weak = IsBlanks(separator) || separator == kNoSeparator;
  if (const SampleRow* header = outline.header()) {
    const bool has_other =
        weak && header->text.find_first_of(",;|") != string_view::npos && header->text[0] != '"';
    if (header->cells.size() >= std::min<size_t>(2, sample.width) && !has_other)
      fit *= weak ? 4 : 8;
  }
  return fit * (!weak ? 1 : separator == kBlanks ? 0.7 : separator == kWideBlanks ? 0.69 : 0.6);
}

// Excel's first line, as in "sep=;".
std::optional<char> StatedSeparator(string_view text) {
  absl::ConsumePrefix(&text, "\"");
  if (!absl::StartsWithIgnoreCase(text, "sep=") || text.size() < 5) return std::nullopt;
  return absl::ascii_ispunct(text[4]) || text[4] == '\t' ? std::optional(text[4]) : std::nullopt;
}

bool HasStamps(string_view start) {
  int balance = 0;
  for (const string_view line : absl::StrSplit(start, '\n', absl::SkipWhitespace()))
    balance += StampOf(line).empty() ? -1 : 1;
  return balance > 0;
}

}  // namespace

bool IsUnitsRow(const SampleRow& row) {
  size_t units = 0;
  for (const std::string& cell : row.cells) {
    const bool bracketed = !cell.empty() && absl::StrContains("([", cell[0]);
    units += bracketed || cell == "-" || IsKnownUnit(cell) ? 1 : 0;
  }
  return units > 0 && 2 * units >= CountFilled(row);
}

bool IsRowOfYears(const SampleRow& row) {
  std::vector<int> years;
  for (size_t i = 0; i < row.cells.size(); ++i) {
    const bool is_value = IsValue(row.kinds[i]);
    if (is_value && !absl::SimpleAtoi(row.cells[i], &years.emplace_back())) return false;
  }
  const auto uneven = [&](int a, int b) { return b - a != years[1] - years[0]; };
  const auto is_year = [](int year) { return year >= 1500 && year <= 2200; };
  return years.size() >= 3 && row.kinds[0] != CellKind::kNumber &&
         std::ranges::all_of(years, is_year) && years[0] != years[1] &&
         std::ranges::adjacent_find(years, uneven) == years.end();
}

absl::StatusOr<Outline> FindOutline(string_view text, const Settings& settings) {
  std::string separators = {kBlanks, kWideBlanks, kNoSeparator};
  separators.insert(0, std::string(kSeparators));
  if (const std::optional<char> given =
          settings.separator ? settings.separator : StatedSeparator(text))
    separators = *given;
  const bool stamped = HasStamps(text.substr(0, 4096));
  std::optional<Outline> best;
  double best_fit = -1;
  for (const char separator : separators) {
    const bool absent = absl::StrContains(kSeparators, separator) &&
                        !absl::StrContains(text.substr(0, 1 << 20), separator);
    if (absent && separators.size() > 1) continue;
    Outline outline = OutlineWith(text, {separator, stamped}, settings.header_line);
    if (const double fit = Fit(outline); fit > best_fit) {
      best_fit = fit;
      best = std::move(outline);
    }
  }
  if (!best || best->sample.rows.empty()) return Invalid("line 1: the table is empty");
  if (settings.header_line > 0 && !best->header_row)
    return Invalid("line ", *settings.header_line, ": it is empty, and so cannot be the header");
  if (best->sample.width == 0 || best->body_row == best->sample.rows.size()) {
    return Invalid("line ", best->sample.rows.back().line,
                   ": there is no row with a number or a time up to here");
  }
  const SampleRow* header = best->header();
  if (header != nullptr && best->sample.width == 1 && !settings.separator &&
      absl::StartsWith(header->text, "\"") &&
      header->text.find_first_of(",;\t") != string_view::npos &&
      !absl::StrContains(header->text, ", ")) {
    return Invalid("line ", header->line,
                   ": the whole row is in quotes, as one cell; remove them, or set ",
                   settings.Spelt("separator", "none"));
  }
  return *std::move(best);
}

}  // namespace temblor::tabular
