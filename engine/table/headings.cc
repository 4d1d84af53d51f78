#include "engine/table/headings.h"

#include <algorithm>
#include <span>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/expression/characters.h"
#include "engine/table/data_table.h"
#include "engine/table/number.h"
#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

constexpr size_t kLongestHeader = 200;
constexpr size_t kLongestUnit = 24;
constexpr size_t kLongestName = 54;  // Leaves room for one more letter and a number.

string_view Shortened(string_view text) {
  size_t length = std::min(text.size(), kLongestHeader);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;
  return text.substr(0, length);
}

// What stands in the last brackets, or nothing.
string_view InBrackets(string_view text) {
  const size_t close = text.find_last_of(")]");
  if (close == string_view::npos) return "";
  const size_t open = text.rfind(text[close] == ')' ? '(' : '[', close);
  if (open == string_view::npos || close - open > kLongestUnit) return "";
  return absl::StripAsciiWhitespace(text.substr(open + 1, close - open - 1));
}

char32_t SmallLetter(char32_t code) {
  const auto within = [&](char32_t first, char32_t last) { return code >= first && code <= last; };
  if (within('A', 'Z') || within(U'À', U'Þ') || within(U'Α', U'Ω') || within(U'А', U'Я'))
    return code + 32;
  return within(U'₀', U'₉') ? code - U'₀' + '0' : code;
}

string_view SeparatorName(char separator) {
  switch (separator) {
    case ',':
      return "commas";
    case ';':
      return "semicolons";
    case '\t':
      return "tabs";
    case '|':
      return "bars";
    default:
      return IsBlanks(separator) ? "spaces" : "the mark after sep=";
  }
}

// Between spaces, a short row's cells belong to the headings that they stand under.
Cells AlignedUnder(const SampleRow& header, const SampleRow& row) {
  Cells cells(header.cells.size());
  size_t at = 0;
  for (const std::string& cell : row.cells) {
    at = row.text.find(cell, at);
    size_t start = 0;
    for (size_t i = 0; i < cells.size() && at != string_view::npos; ++i) {
      start = header.text.find(header.cells[i], start);
      if (start == string_view::npos) break;
      const size_t end = start + header.cells[i].size();
      if (start < at + cell.size() && at < end) cells[i] = cell;
      start = end;
    }
    if (at != string_view::npos) at += cell.size();
  }
  return cells;
}

// Whether two neighbouring columns could be the halves of one, cut at a comma.
bool MayBeCutNumbers(std::span<const SampleRow> body, size_t width) {
  const auto is_digits = [](string_view text) {
    return !text.empty() && text.find_first_not_of("-0123456789") == string_view::npos;
  };
  const bool has_points = std::ranges::any_of(body, [](const SampleRow& row) {
    return std::ranges::any_of(row.cells, [](const std::string& cell) {
      return absl::StrContains(cell, '.') && ParseNumber(cell);
    });
  });
  for (size_t i = 0; i + 1 < width; ++i) {
    if (std::ranges::all_of(body, [&](const SampleRow& row) {
          if (row.is_comment || row.cells.size() < width || !row.HasValue()) return true;
          const string_view left = row.cells[i];
          const string_view right = string_view(row.cells[i + 1]);
          const string_view whole = right.substr(0, right.find_first_of(". "));
          return is_digits(left) && is_digits(whole) && (!has_points || whole.size() == 3);
        }))
      return true;
  }
  return false;
}

// R leaves out the heading of its rows' names, which come first.
bool StartsWithRowNames(std::span<const SampleRow> body) {
  size_t number = 0;
  const bool counts = std::ranges::all_of(
      body, [&](const SampleRow& row) { return row.cells[0] == absl::StrCat(++number); });
  return counts || absl::StartsWith(body[0].text, "\"");
}

// Where the rows are wider than the header.
absl::Status Widen(const Outline& outline, std::vector<Grid::Column>& columns, Remarks& remarks) {
  const Sample& sample = outline.sample;
  const SampleRow& header = *outline.header();
  const auto body = std::span(sample.rows).subspan(outline.body_row);
  const size_t width = sample.columns.size();
  if (header.width < width) {
    if (width == columns.size() + 1 && absl::StartsWith(header.text, "\"") &&
        StartsWithRowNames(body)) {
      columns.emplace(columns.begin());
      return absl::OkStatus();
    }
    if (sample.dialect.separator == ',' && MayBeCutNumbers(body, width)) {
      const auto row = std::ranges::find(body, sample.width, &SampleRow::width);
      return Invalid("line ", (row == body.end() ? body[0] : *row).line, ": it has ", width,
                     " cells, and the header has ", header.width,
                     "; a comma within a number needs quotes here");
    }
    remarks.Warn("The header names ", Counted(header.width, "column"), ", and the rows have ",
                 width, ". The names are given from the left; check that they fit.");
  }
  columns.resize(width);
  return absl::OkStatus();
}

void TakeRowsUnderHeader(const Outline& outline, std::vector<Grid::Column>& columns,
                         Remarks& remarks) {
  const SampleRow& header = *outline.header();
  bool has_units = false;
  for (size_t i = *outline.header_row + 1; i < outline.body_row; ++i) {
    const SampleRow& row = outline.sample.rows[i];
    if (row.cells == header.cells) continue;
    const bool aligned = IsBlanks(outline.sample.dialect.separator) && row.width != header.width;
    const Cells cells = aligned ? AlignedUnder(header, row) : row.cells;
    const bool units = !has_units && IsUnitsRow(row) && cells.size() <= columns.size();
    const bool goes_on = !units && !has_units && !row.is_comment && row.cells[0].empty();
    for (size_t k = 0; k < std::min(cells.size(), columns.size()); ++k) {
      const string_view cell = Shortened(cells[k]);
      if (MeansGap(cell)) continue;
      if (units)
        columns[k].unit = std::string(absl::StrContains("([", cell[0]) ? InBrackets(cell) : cell);
      if (goes_on) absl::StrAppend(&columns[k].header, " ", cell);
    }
    has_units = has_units || units;
    if (units || goes_on) {
      remarks.Note("Line ", row.line, units ? " gives the units." : " goes on with the header.");
    } else if (!row.is_comment) {
      remarks.Warn("Left out line ", row.line, ", under the header: ", Quoted(row.text), ".");
    }
  }
}

void ReportTitles(const Outline& outline, const Settings& settings, Remarks& remarks) {
  Tally titles;
  bool has_values = false;
  for (size_t i = 0; i < outline.header_row.value_or(outline.body_row); ++i) {
    const SampleRow& row = outline.sample.rows[i];
    if (row.is_comment) continue;
    titles.Add(row.line, row.text);
    has_values = has_values || IsValue(row.kinds[0]);
  }
  if (has_values) {
    remarks.Warn("Left out ", titles.Of("line"), " above the table. If it starts sooner, set ",
                 settings.Spelt("header_line", absl::StrCat(titles.line)), ".");
  } else if (titles.count > 0) {
    remarks.Note("Passed over ", titles.Of("line"), " above the table.");
  }
}

}  // namespace

std::string NameOfHeader(string_view header) {
  for (const bool keep_brackets : {false, true}) {
    std::string name;
    int depth = 0;
    for (const auto [code, offset] : expression::PlainCharacters(Shortened(header))) {
      if (name.size() >= kLongestName) break;
      if (code == '(' || code == '[') ++depth;
      const bool part = (expression::IsLetter(code) && code != '_') || (code >= '0' && code <= '9');
      if (part && (depth == 0 || keep_brackets)) {
        expression::AppendUtf8(SmallLetter(code), name);
      } else if (!name.empty() && name.back() != '_') {
        name += '_';
      }
      if ((code == ')' || code == ']') && depth > 0) --depth;
    }
    name = std::string(absl::StripSuffix(name, "_"));
    if (!name.empty()) return absl::ascii_isdigit(name[0]) ? "_" + name : name;
  }
  return "";
}

std::string UniqueNames::Take(const std::string& wanted) {
  std::string name = wanted;
  for (int number = 2; !taken_.insert(expression::NameKey(name)).second; ++number)
    name = absl::StrCat(wanted, "_", number);
  return name;
}

absl::StatusOr<std::vector<Grid::Column>> ReadHeadings(const Outline& outline,
                                                       const Settings& settings, Remarks& remarks) {
  const Sample& sample = outline.sample;
  const SampleRow* header = outline.header();
  const char separator = sample.dialect.separator;
  if (separator != kNoSeparator)
    remarks.Note("Cells are separated by ", SeparatorName(separator), ".");
  ReportTitles(outline, settings, remarks);
  std::vector<Grid::Column> columns;
  if (header != nullptr) {
    remarks.Note("Line ", header->line, " is the header.");
    for (const std::string& cell : header->cells)
      columns.push_back({std::string(Shortened(cell)), std::string(InBrackets(Shortened(cell)))});
    if (sample.columns.size() > columns.size()) RETURN_IF_ERROR(Widen(outline, columns, remarks));
    TakeRowsUnderHeader(outline, columns, remarks);
    if (IsRowOfYears(*header))
      remarks.Warn(
          "The columns are years, but a table plays row by row. Transpose it to hear them.");
  } else {
    columns.resize(std::max(sample.columns.size(), std::min(sample.width, kMaxTableColumns)));
    if (!settings.header_line) {
      remarks.Warn("No line is a header, so the columns are column_1 and so on. If one is, set ",
                   settings.Spelt("header_line", absl::StrCat(sample.rows[0].line)), ".");
    }
  }
  if (columns.size() > kMaxTableColumns) {
    return Invalid("line ", (header ? *header : sample.rows[outline.body_row]).line,
                   ": a table may have ", kMaxTableColumns, " columns");
  }
  if (sample.dialect.stamped) columns.push_back({"stamp"});
  // A column whose header is its name keeps it, whatever the others would be called.
  UniqueNames names;
  std::set<std::string> seen = {"", "row", "progress"};
  for (Grid::Column& column : columns) {
    const std::string name = NameOfHeader(column.header);
    if (seen.insert(name).second) column.name = names.Take(name);
  }
  for (size_t i = 0; i < columns.size(); ++i) {
    if (!columns[i].name.empty()) continue;
    const std::string name = NameOfHeader(columns[i].header);
    columns[i].name = names.Take(name.empty() ? absl::StrCat("column_", i + 1) : name);
  }
  return columns;
}

}  // namespace temblor::tabular
