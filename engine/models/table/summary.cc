#include "engine/models/table/summary.h"

#include <algorithm>
#include <cmath>

namespace temblor::table {
namespace {

// A chart goes to every watcher, so one of many columns has fewer bins.
constexpr size_t kChartCells = 32'000;
constexpr size_t kFewestBins = 100;
constexpr size_t kMostBins = 1000;

// Between the two nearest ranks.
double Percentile(std::vector<double>& values, double share) {
  const double rank = share * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<ptrdiff_t>(rank);
  std::nth_element(values.begin(), below, values.end());
  if (below + 1 == values.end()) return *below;
  return *below + (*std::min_element(below + 1, values.end()) - *below) * (rank - std::floor(rank));
}

void AddBin(std::span<const double> values, Chart::Column& column) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const double value : values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  const auto height = [&](double value) -> int16_t {
    if (low > high) return Chart::kGap;
    if (column.min == column.max) return Chart::kTop / 2;
    return static_cast<int16_t>(
        std::lround((value - column.min) / (column.max - column.min) * Chart::kTop));
  };
  column.lows.push_back(height(low));
  column.highs.push_back(height(high));
}

}  // namespace

ColumnRange RangeOf(std::span<const double> values) {
  std::vector<double> given(values.begin(), values.end());
  std::erase_if(given, [](double value) { return std::isnan(value); });
  const auto [min, max] = std::ranges::minmax(given);
  ColumnRange range{min, max, Percentile(given, 0.01), Percentile(given, 0.99)};
  if (range.low < range.high) return range;
  const double margin = min < max ? 0 : std::max(1.0, std::abs(min) / 100);
  return {min, max, min - margin, max + margin};
}

std::vector<double> PositionsOf(const DataTable& table) {
  std::vector<double> positions = table.times;
  const double first = positions.front();
  const double span = positions.back() - first;
  for (double& position : positions) position = span > 0 ? (position - first) / span : 0;
  return positions;
}

Chart MakeChart(const DataTable& table, std::span<const double> positions,
                std::span<const ColumnRange> ranges) {
  Chart chart{.rows = static_cast<uint32_t>(positions.size()),
              .time_kind = table.time_kind,
              .time_header = table.time_header,
              .time_unit = table.time_unit,
              .first_time = table.times.front(),
              .last_time = table.times.back()};
  const auto bins = static_cast<double>(
      std::clamp(kChartCells / std::max<size_t>(ranges.size(), 1), kFewestBins, kMostBins));
  double last_bin = -1;
  for (const double position : positions) {
    if (const double bin = std::floor(position * bins); bin != last_bin) {
      last_bin = bin;
      chart.counts.push_back(0);
      chart.positions.push_back(static_cast<float>(position));
    }
    ++chart.counts.back();
  }
  for (size_t k = 0; k < ranges.size(); ++k) {
    const DataColumn& data = table.columns[k];
    Chart::Column& column = chart.columns.emplace_back(
        Chart::Column{data.name, data.header, data.unit, ranges[k].min, ranges[k].max});
    std::span<const double> left = data.values;
    for (const uint32_t count : chart.counts) {
      AddBin(left.first(count), column);
      left = left.subspan(count);
    }
  }
  return chart;
}

}  // namespace temblor::table
