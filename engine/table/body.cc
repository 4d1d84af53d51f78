#include "engine/table/body.h"

#include <algorithm>
#include <set>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/table/data_table.h"
#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

class BodyReader {
 public:
  BodyReader(string_view text, const Outline& outline, const Settings& settings, Grid& grid)
      : text_(text),
        outline_(outline),
        sample_(outline.sample),
        settings_(settings),
        grid_(grid),
        width_(grid.columns.size() - (grid.stamped ? 1 : 0)),
        first_(sample_.rows[outline.body_row]),
        row_(text, sample_.dialect, first_.start, first_.line) {
    for (size_t i = 0; i < outline.body_row; ++i) {
      if (outline.header_row || !sample_.rows[i].HasValue()) preamble_.insert(sample_.rows[i].text);
    }
    first_value_ = std::ranges::find_if(sample_.columns, IsValue) - sample_.columns.begin();
  }

  absl::Status Read(Remarks& remarks) {
    RETURN_IF_ERROR(ReserveRows());
    while (row_.Next()) {
      if (row_.is_comment()) {
        const bool data = row_.cells.size() > 1 && row_.width == sample_.width &&
                          IsValue(KindOf(row_.cells.back()));
        (data ? commented_out_ : comments_).Add(row_.line(), row_.first_line());
        if (width_ == 1) last_line_ = row_.line();
      } else if (row_.unclosed) {
        return Invalid("line ", row_.line(), ": a quote is never closed");
      } else if (!row_.cells.empty()) {
        ASSIGN_OR_RETURN(const bool keep, IsPlain() ? true : Judge());
        if (keep && width_ == 1 && grid_.rows() > 0 && row_.line() > last_line_ + 1)
          after_blank_.Add(row_.line(), row_.first_line());
        if (keep) Keep();
        last_line_ = row_.next_line() - 1;
      }
    }
    return Report(remarks);
  }

 private:
  absl::Status ReserveRows() {
    const size_t most = std::min(kMaxTableRows, kMaxTableCells / grid_.columns.size());
    size_t rows = 1 + std::count(text_.begin() + first_.start, text_.end(), '\n');
    if (rows > most) {
      rows = 0;
      for (RowReader row(text_, sample_.dialect, first_.start, first_.line); row.Next();) {
        if (row.cells.empty() || row.is_comment() || ++rows <= most) continue;
        return Invalid("line ", row.line(), ": a table of ",
                       Counted(grid_.columns.size(), "column"), " may have ", most, " rows");
      }
    }
    grid_.Reserve(rows);
    return absl::OkStatus();
  }

  // Most rows need no closer look.
  bool IsPlain() const {
    if (row_.width != sample_.width || row_.cells.size() > width_ || row_.inner_lines > 0 ||
        first_value_ >= row_.cells.size())
      return false;
    const string_view cell = row_.cells[first_value_];
    return !cell.empty() && absl::ascii_isdigit(cell[0]) &&
           (first_value_ == 0 || !MayBeLast() || !IsTotal());
  }

  bool MayBeLast() const { return text_.size() - row_.end() < 5 * row_.length; }

  // Among names, one such as "Max" or "Total" could be anybody's.
  bool IsTotal() const {
    const size_t label =
        std::ranges::find_if_not(row_.cells, &string_view::empty) - row_.cells.begin();
    if (!MeansTotal(row_.cells[label])) return false;
    if (label >= sample_.columns.size() || sample_.columns[label] != CellKind::kText) return true;
    for (size_t i = 0; i < std::min(sample_.columns.size(), row_.cells.size()); ++i) {
      if (sample_.columns[i] == CellKind::kTime) return row_.cells[i].empty();
    }
    const std::string last = WordsOfHeader(row_.cells[label]).back();
    return MayBeLast() && MeansTotal(last) && (totals_.count > 0 || !IsAmong(last, " max min "));
  }

  // Whether the row is one of the table's.
  absl::StatusOr<bool> Judge() {
    const auto leave_out = [&](Tally& tally) {
      tally.Add(row_.line(), row_.first_line());
      return false;
    };
    const SampleRow* header = outline_.header();
    if (header && (absl::StripPrefix(row_.first_line(), "\ufeff") == header->text ||
                   std::equal(row_.cells.begin(), row_.cells.end(), header->cells.begin(),
                              header->cells.end(), SameName))) {
      grid_.restarts.push_back(grid_.rows());
      return false;
    }
    if (IsRule(row_.first_line()) && row_.width != sample_.width) return false;
    if (preamble_.contains(row_.first_line())) return leave_out(comments_);
    if (IsTotal()) return leave_out(totals_);
    size_t values = 0;
    size_t misfits = 0;
    bool labelled = false;
    for (size_t i = 0; i < std::min(row_.cells.size(), width_); ++i) {
      if (i < sample_.columns.size() && sample_.columns[i] == CellKind::kText) {
        labelled = labelled || i == 0 || !row_.cells[i].empty();
        continue;
      }
      const CellKind kind = KindOf(row_.cells[i]);
      values += IsValue(kind) ? 1 : 0;
      misfits += kind == CellKind::kText ? 1 : 0;
    }
    const bool is_short = row_.width < std::min(width_, sample_.width);
    if (values == 0 && width_ > 1 && (misfits > (labelled ? 1 : 0) || is_short)) {
      if (misfits > 1) RETURN_IF_ERROR(CheckNoOtherHeader());
      return leave_out(texts_);
    }
    if (row_.cells.size() > width_) {
      // A remark at the end leaves every value where it belongs.
      const auto is_value = [](string_view cell) { return IsValue(KindOf(cell)); };
      if (misfits > 0 || std::any_of(row_.cells.begin() + width_, row_.cells.end(), is_value))
        return leave_out(long_);
      remarked_.Add(row_.line(), row_.cells[width_]);
    }
    if (is_short && IsBlanks(grid_.separator)) return leave_out(unaligned_);
    if (is_short) short_.Add(row_.line(), row_.first_line());
    if (row_.inner_lines > 0 && HidesRows()) swallowing_.Add(row_.line(), row_.first_line());
    return true;
  }

  bool HidesRows() const {
    return std::ranges::any_of(row_.cells, [&](string_view cell) {
      return absl::StrContains(cell, '\n') &&
             std::count(cell.begin(), cell.end(), grid_.separator) + size_t{1} >= width_;
    });
  }

  // The columns under it would mean something else.
  absl::Status CheckNoOtherHeader() const {
    const auto is_heading = [&](string_view cell) {
      return !cell.empty() && std::ranges::any_of(grid_.columns, [&](const Grid::Column& column) {
        return SameName(column.header, cell);
      });
    };
    const bool after_break = row_.line() > last_line_ + 1;
    if (IsBlanks(grid_.separator) && row_.width != sample_.width) return absl::OkStatus();
    if (!after_break && !is_heading(row_.cells[0]) && !is_heading(row_.cells.back()))
      return absl::OkStatus();
    RowReader next(text_, sample_.dialect, row_.end());
    if (!next.Next() || next.cells.size() < 2 || !IsValue(KindOf(next.cells[1])))
      return absl::OkStatus();
    return Invalid("line ", row_.line(), ": ", Quoted(row_.first_line()),
                   " begins another table; give each its own file, or read from there on with ",
                   settings_.Spelt("header_line", absl::StrCat(row_.line())));
  }

  void Keep() {
    for (size_t i = 0; i < width_; ++i) grid_.Append(i, i < row_.cells.size() ? row_.cells[i] : "");
    if (grid_.stamped) grid_.Append(width_, row_.stamp());
    grid_.lines.push_back(row_.line());
  }

  absl::Status Report(Remarks& remarks) const {
    if (!long_.IsRareAmong(grid_.rows())) {
      return Invalid(long_.First(), " has more cells than the table's ", Counted(width_, "column"),
                     grid_.separator == ',' ? "; a comma within a cell needs quotes here" : "");
    }
    if (grid_.rows() == 0 || unaligned_.count > grid_.rows())
      return Invalid("line ", first_.line, ": the rows from here on do not fit the header");
    const auto warn = [&](const Tally& tally, string_view before, string_view after) {
      if (tally.count > 0) remarks.Warn(before, tally.Of("row"), after);
    };
    warn(long_, "Left out ", " with too many cells.");
    warn(unaligned_, "Left out ", " with too few cells: spaces do not show which are missing.");
    warn(texts_, "Left out ", " of text.");
    warn(totals_, "Left out ", " of totals or averages.");
    warn(commented_out_, "Left out ", " behind a #.");
    warn(short_, "Cells are missing at the end of ", ", and count as gaps.");
    warn(remarked_, "Left out the text after the last column of ", ".");
    warn(after_blank_, "Left out the empty lines before ", ". For a gap, write n/a.");
    warn(swallowing_, "A quote may hide the lines that follow ", ".");
    if (comments_.count > 0) remarks.Note("Passed over ", comments_.Of("comment"), ".");
    if (!grid_.restarts.empty())
      remarks.Note("The header is repeated ", Counted(grid_.restarts.size(), "time"), ".");
    return absl::OkStatus();
  }

  string_view text_;
  const Outline& outline_;
  const Sample& sample_;
  const Settings& settings_;
  Grid& grid_;
  const size_t width_;
  const SampleRow& first_;
  RowReader row_;
  std::set<string_view> preamble_;
  size_t first_value_ = 0;  // The first column that holds values.
  int last_line_ = 0;
  Tally comments_, commented_out_, totals_, texts_, long_, short_, unaligned_, remarked_,
      swallowing_, after_blank_;
};

}  // namespace

absl::Status ReadBody(string_view text, const Outline& outline, const Settings& settings,
                      Grid& grid, Remarks& remarks) {
  return BodyReader(text, outline, settings, grid).Read(remarks);
}

}  // namespace temblor::tabular
