#include "engine/table/series.h"

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "engine/core/names.h"
#include "engine/table/words.h"

namespace temblor::tabular {

absl::StatusOr<std::optional<size_t>> FindSeriesColumn(const TimeSource& source,
                                                       const RowTimes& times) {
  const Grid& grid = source.grid;
  const std::string& named = source.settings.series;
  if (!named.empty()) {
    const absl::StatusOr<size_t> column = grid.Find(named);
    if (!column.ok() && SameName(named, "none")) return std::nullopt;
    RETURN_IF_ERROR(Within(source.settings.from_flags ? "--series" : "series", column.status()));
    return *column;
  }
  // A column that is called no more than "value" leaves it to another to say what it is.
  const auto find = [&](string_view names) {
    return std::ranges::find_if(
        grid.columns, [&](const Grid::Column& column) { return IsAmong(column.name, names); });
  };
  if (times.columns.empty() || find(" state value reading ") == grid.columns.end())
    return std::nullopt;
  for (const string_view names :
       {" entity_id entity statistic_id ", " series variable parameter metric field topic ",
        " sensor sensor_id sensor_name channel measurement "}) {
    const auto column = find(names);
    if (column == grid.columns.end()) continue;
    const size_t index = column - grid.columns.begin();
    if (SurveyColumn(grid, index) == TimeText::kOther) return index;
  }
  return std::nullopt;
}

absl::StatusOr<std::optional<LongForm>> FindLongForm(const TimeSource& source,
                                                     const RowTimes& times,
                                                     const std::vector<uint32_t>& order) {
  const Grid& grid = source.grid;
  ASSIGN_OR_RETURN(const std::optional<size_t> column, FindSeriesColumn(source, times));
  if (!column) return std::nullopt;
  LongForm form{*column};
  std::unordered_map<std::string_view, size_t> indices;
  std::vector<uint32_t> series_of(grid.rows());
  for (size_t row = 0; row < grid.rows(); ++row) {
    const string_view label = grid.At(row, *column);
    const auto [entry, is_new] = indices.try_emplace({label.data(), label.size()}, indices.size());
    series_of[row] = entry->second;
    if (is_new) form.series.push_back({std::string(label.substr(0, 200))});
    if (form.series.size() <= kMaxTableColumns) continue;
    return Invalid("line ", grid.lines[row], ": a table may have ", kMaxTableColumns,
                   " series; to read it as one, set ", source.settings.Spelt("series", "none"));
  }
  if (form.series.size() < 2) return std::nullopt;
  form.merged_row.resize(grid.rows());
  size_t first_of_time = 0;
  for (const uint32_t row : order) {
    std::vector<uint32_t>& rows = form.series[series_of[row]].rows;
    const double time = times.values[row];
    if (form.times.empty() || time != form.times.back()) first_of_time = form.times.size();
    const size_t merged =
        std::max<size_t>(first_of_time, rows.empty() ? 0 : form.merged_row[rows.back()] + 1);
    if (merged == form.times.size()) form.times.push_back(time);
    form.merged_row[row] = merged;
    rows.push_back(row);
  }
  std::erase_if(form.series, [](const Series& series) { return series.rows.empty(); });
  source.remarks.Note("Each of the ", form.series.size(), " series in ", grid.Shown(*column),
                      " is read by itself. To read them as one, set ",
                      source.settings.Spelt("series", "none"), ".");
  return form;
}

}  // namespace temblor::tabular
