#include "engine/table/data_table.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/str_join.h>

#include "engine/core/names.h"
#include "engine/table/headings.h"
#include "engine/table/sentinels.h"
#include "engine/table/series.h"
#include "engine/table/time_order.h"

namespace temblor {
namespace tabular {
namespace {

constexpr size_t kMaxRemarks = 40;

std::string Listed(const std::vector<std::string>& shown) {
  constexpr size_t kMostListed = 12;
  const size_t listed = std::min(shown.size(), kMostListed);
  return absl::StrCat(absl::StrJoin(shown.begin(), shown.begin() + listed, ", "),
                      listed < shown.size() ? ", ..." : "");
}

std::vector<std::string> Bounded(std::vector<std::string> remarks) {
  remarks.erase(std::unique(remarks.begin(), remarks.end()), remarks.end());
  if (remarks.size() <= kMaxRemarks) return remarks;
  const size_t more = remarks.size() - kMaxRemarks;
  remarks.resize(kMaxRemarks);
  remarks.push_back(absl::StrCat("And ", more, " more."));
  return remarks;
}

class TableBuilder {
 public:
  TableBuilder(Grid& grid, const Settings& settings, Remarks& remarks)
      : grid_(grid), numbers_(grid, settings), source_{grid, numbers_, settings, remarks} {}

  absl::StatusOr<DataTable> Build() {
    ASSIGN_OR_RETURN(times_, ReadRowTimes(source_));
    Unwrap(source_, times_);
    order_ = SortRows(times_);
    ASSIGN_OR_RETURN(long_form_, FindLongForm(source_, times_, order_));
    if (!long_form_) ReportOrder(source_, times_);
    if (long_form_) RETURN_IF_ERROR(CheckWidth(long_form_->series.size()));
    for (size_t column = 0; column < grid_.columns.size(); ++column) {
      if (std::ranges::count(times_.columns, column) > 0) continue;
      if (long_form_ && column == long_form_->column) continue;
      RETURN_IF_ERROR(long_form_ ? AddSeries(column) : AddColumn(column));
      grid_.Release(column);
    }
    TakeTimes();
    RETURN_IF_ERROR(ReportLeftOut());
    ReportSharedTimes();
    return std::move(table_);
  }

 private:
  // Without values, if the cells are text or empty.
  absl::StatusOr<Numbers> ReadValues(const ColumnCells& cells, bool may_be_empty) {
    ASSIGN_OR_RETURN(Numbers numbers, numbers_.Read(cells, source_.remarks));
    RemoveSentinels(cells, source_.settings, numbers, source_.remarks);
    if (numbers.count == 0) {
      if (numbers.unreadable.count > 0) {
        texts_.push_back(cells.shown);
        if (first_text_.empty()) first_text_ = numbers.unreadable.First();
      } else if (!may_be_empty) {
        empties_.push_back(cells.shown);
      }
      return Numbers();
    }
    if (numbers.unreadable.count > 0) {
      source_.remarks.Warn("In ", cells.shown, ", a gap stands for ",
                           numbers.unreadable.Of("unreadable cell"), ".");
    }
    return numbers;
  }

  absl::Status AddColumn(size_t index) {
    const Grid::Column& column = grid_.columns[index];
    const bool as_filed = order_.size() == grid_.rows() && std::ranges::is_sorted(order_);
    ColumnCells cells{grid_, index};
    if (!as_filed) cells.rows = order_;
    ASSIGN_OR_RETURN(Numbers numbers, ReadValues(cells, column.header.empty()));
    if (numbers.count == 0) return absl::OkStatus();
    if (!column.header.empty() && column.name != NameOfHeader(column.header))
      source_.remarks.Note("The column ", cells.shown, " is named ", column.name, ".");
    table_.columns.push_back({column.header, column.name, std::move(numbers.unit),
                              std::move(numbers.values), index + 1});
    return absl::OkStatus();
  }

  absl::Status CheckWidth(size_t width) const {
    if (width <= kMaxTableColumns && width * long_form_->times.size() <= kMaxTableCells)
      return absl::OkStatus();
    return Invalid("with a column for each series, the table would pass ", kMaxTableColumns,
                   " columns or ", kMaxTableCells, " cells; take fewer series, or set ",
                   source_.settings.Spelt("series", "none"));
  }

  // The first column of values takes each series' own name, and later ones add theirs.
  absl::Status AddSeries(size_t index) {
    const bool first = table_.columns.empty();
    const size_t texts = texts_.size();
    const size_t columns = table_.columns.size();
    for (const Series& series : long_form_->series) {
      const std::string header =
          first ? series.label : absl::StrCat(series.label, " ", grid_.columns[index].header);
      ASSIGN_OR_RETURN(Numbers numbers,
                       ReadValues({grid_, index, Quoted(header), series.rows}, !first));
      if (numbers.count == 0) continue;
      RETURN_IF_ERROR(CheckWidth(table_.columns.size() + 1));
      const std::string name = NameOfHeader(header);
      DataColumn& column = table_.columns.emplace_back(DataColumn{
          header, series_names_.Take(name.empty() ? "series" : name), std::move(numbers.unit)});
      if (column.name != name)
        source_.remarks.Note("The series ", Quoted(header), " is named ", column.name, ".");
      column.values.assign(long_form_->times.size(), NAN);
      for (size_t i = 0; i < series.rows.size(); ++i)
        column.values[long_form_->merged_row[series.rows[i]]] = numbers.values[i];
    }
    if (table_.columns.size() == columns && texts_.size() > texts) {
      texts_.resize(texts);
      texts_.push_back(grid_.Shown(index));
    }
    return absl::OkStatus();
  }

  void TakeTimes() {
    if (long_form_) {
      table_.times = std::move(long_form_->times);
    } else {
      table_.times.reserve(order_.size());
      for (const uint32_t row : order_) table_.times.push_back(times_.values[row]);
    }
    table_.time_kind = times_.kind;
    table_.time_unit = times_.unit;
    for (const size_t index : times_.columns) {
      const Grid::Column& column = grid_.columns[index];
      absl::StrAppend(&table_.time_header, table_.time_header.empty() ? "" : ", ",
                      column.header.empty() ? column.name : column.header);
    }
  }

  absl::Status ReportLeftOut() {
    if (table_.columns.empty() && times_.columns.empty()) {
      return Invalid(first_text_.empty() ? absl::StrCat("line ", grid_.lines[0]) : first_text_,
                     ": no column holds numbers");
    }
    // These come first, since the list may be cut short.
    std::vector<std::string>& warnings = source_.remarks.warnings;
    for (const auto& [shown, kind] :
         {std::pair(&empties_, " with no value: "), {&texts_, " of text: "}}) {
      if (shown->empty()) continue;
      warnings.insert(warnings.begin(), absl::StrCat("Left out ", Counted(shown->size(), "column"),
                                                     kind, Listed(*shown), "."));
    }
    return absl::OkStatus();
  }

  void ReportSharedTimes() const {
    const Settings& settings = source_.settings;
    const size_t rows = table_.times.size();
    size_t times = 1;
    for (size_t row = 1; row < rows; ++row)
      times += table_.times[row] != table_.times[row - 1] ? 1 : 0;
    if (3 * times <= rows && settings.time.empty()) {
      source_.remarks.Warn("The ", rows, " rows have only ", Counted(times, "time"),
                           ", and those of one time play together. To space them evenly, set ",
                           settings.Spelt("time", "none"), ".");
    }
    if (3 * times <= 2 * rows && !texts_.empty() && !long_form_ && settings.series.empty()) {
      source_.remarks.Note("Many rows share a time. If a column says which series each is of, set ",
                           settings.Spelt("series", "COLUMN"), ".");
    }
  }

  Grid& grid_;
  const NumberReader numbers_;
  const TimeSource source_;
  RowTimes times_;
  std::vector<uint32_t> order_;
  std::optional<LongForm> long_form_;
  UniqueNames series_names_;
  std::vector<std::string> texts_;  // The columns left out, as shown.
  std::vector<std::string> empties_;
  std::string first_text_;
  DataTable table_;
};

}  // namespace
}  // namespace tabular

absl::StatusOr<DataTable> ReadDataTable(string_view text, const Setting& keys) {
  ASSIGN_OR_RETURN(const tabular::Settings settings, tabular::ReadSettings(keys));
  tabular::Remarks remarks;
  ASSIGN_OR_RETURN(tabular::Grid grid, tabular::ReadGrid(text, settings, remarks));
  ASSIGN_OR_RETURN(DataTable table, tabular::TableBuilder(grid, settings, remarks).Build());
  table.notes = tabular::Bounded(std::move(remarks.notes));
  table.warnings = tabular::Bounded(std::move(remarks.warnings));
  return table;
}

}  // namespace temblor
