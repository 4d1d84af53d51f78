#include "engine/table/grid.h"

#include <algorithm>
#include <functional>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>

#include "engine/core/names.h"
#include "engine/table/body.h"
#include "engine/table/data_table.h"
#include "engine/table/headings.h"

namespace temblor::tabular {
namespace {

absl::Status CheckIsTable(string_view text) {
  if (text.size() > kMaxTableBytes)
    return Invalid("a table may have ", kMaxTableBytes >> 20, " MiB");
  const string_view start = absl::StripLeadingAsciiWhitespace(text.substr(0, 4096));
  if (absl::StartsWith(start, "PK\3\4") || absl::StrContains(start, '\0'))
    return Invalid("line 1: this is not a text file; save the table as CSV");
  for (const auto& [mark, format] : {std::pair<string_view, string_view>{"{", "JSON"},
                                     {"[{", "JSON"},
                                     {"[[", "JSON"},
                                     {"[\n", "JSON"},
                                     {"<?xml", "XML"},
                                     {"<!doctype", "a web page"},
                                     {"<html", "a web page"}}) {
    if (absl::StartsWithIgnoreCase(start, mark))
      return Invalid("line 1: this is ", format, "; save the table as CSV");
  }
  return absl::OkStatus();
}

}  // namespace

std::string Grid::Shown(size_t column) const {
  return Quoted(columns[column].header.empty() ? columns[column].name : columns[column].header);
}

absl::StatusOr<size_t> Grid::Find(string_view name) const {
  for (const auto spelling : {&Column::name, &Column::header}) {
    const auto found = std::ranges::find(columns, name, spelling);
    if (found != columns.end()) return found - columns.begin();
  }
  for (size_t i = 0; i < columns.size(); ++i) {
    if (SameName(columns[i].header, name)) return i;
  }
  size_t number = 0;
  if (absl::SimpleAtoi(name, &number) && number >= 1 && number <= columns.size()) return number - 1;
  return FindNamed("column", name, columns);
}

void Grid::Reserve(size_t rows) {
  cells_.resize(columns.size());
  for (std::vector<Extent>& column : cells_) column.reserve(rows);
  lines.reserve(rows);
}

void Grid::Append(size_t column, string_view cell) {
  size_t start = 0;
  if (std::less_equal<>()(text_.begin(), cell.data()) && std::less<>()(cell.data(), text_.end())) {
    start = cell.data() - text_.data();
  } else if (!cell.empty()) {
    start = text_.size() + rewritten_.size();
    rewritten_.append(cell.data(), cell.size());
  }
  cells_[column].push_back({static_cast<uint32_t>(start), static_cast<uint32_t>(cell.size())});
}

absl::StatusOr<Grid> ReadGrid(string_view text, const Settings& settings, Remarks& remarks) {
  RETURN_IF_ERROR(CheckIsTable(text));
  ASSIGN_OR_RETURN(const Outline outline, FindOutline(text, settings));
  Grid grid(text);
  grid.separator = outline.sample.dialect.separator;
  grid.stamped = outline.sample.dialect.stamped;
  grid.header_line = outline.header() ? outline.header()->line : 0;
  ASSIGN_OR_RETURN(grid.columns, ReadHeadings(outline, settings, remarks));
  RETURN_IF_ERROR(ReadBody(text, outline, settings, grid, remarks));
  return grid;
}

}  // namespace temblor::tabular
