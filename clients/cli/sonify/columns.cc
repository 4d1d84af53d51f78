#include "clients/cli/sonify/columns.h"

#include <algorithm>
#include <cmath>
#include <set>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"

namespace temblor::cli {
namespace {

// Each with a space before and behind it.
constexpr string_view kMeasurementWords =
    " mag magnitude flux pdcsap sap rate temp temperature tavg tmax tmk tt air average avg mean "
    "value co2 ppm state level close price anomaly ";
constexpr string_view kIncidentalWords =
    " id index idx nr number num station stations code year yr month mn mo day hour minute date "
    "second week quarter doy decimal time timecorr cadenceno jd mjd bjd lat latitude lon lng long "
    "longitude elevation "
    "err error errors unc uncertainty sigma std stdev sdev qc qn quality flag flags attributes "
    "nst ndays bkg ";

bool HasWordOf(string_view words, const std::string& name) {
  for (const string_view word : absl::StrSplit(name, '_')) {
    if (absl::StrContains(words, absl::StrCat(" ", word, " "))) return true;
  }
  return false;
}

bool RisesEvenly(const std::vector<double>& values) {
  if (values.size() < 4) return false;
  const double step = values[1] - values[0];
  const auto differs = [&](double a, double b) {
    return std::isnan(b - a) || std::abs(b - a - step) > 1e-6;
  };
  return std::abs(step) == 1 && std::ranges::adjacent_find(values, differs) == values.end();
}

int MeasurementScore(const DataColumn& column) {
  if (DistinctValues(column, 2) < 2) return -100;
  const auto gaps = std::ranges::count_if(column.values, [](double x) { return std::isnan(x); });
  return (HasWordOf(kMeasurementWords, column.name) ? 4 : 0) -
         (HasWordOf(kIncidentalWords, column.name) ? 10 : 0) -
         (RisesEvenly(column.values) ? 5 : 0) - (2 * gaps > std::ssize(column.values) ? 6 : 0) -
         (DistinctValues(column, 3) < 3 ? 1 : 0);
}

// The share of the rows that come within a quarter of the usual interval after the last.
double Evenness(const std::vector<double>& times) {
  std::vector<double> intervals(times.size() - 1);
  for (size_t i = 0; i < intervals.size(); ++i) intervals[i] = times[i + 1] - times[i];
  const auto middle = intervals.begin() + std::ssize(intervals) / 2;
  std::ranges::nth_element(intervals, middle);
  const auto is_usual = [usual = *middle](double x) { return std::abs(x - usual) < usual / 4; };
  return static_cast<double>(std::ranges::count_if(intervals, is_usual)) /
         static_cast<double>(intervals.size());
}

// How far a value is from the next, over how far it is from any other: near 1 for chance.
double Roughness(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  double to_next = 0;
  double to_any = 0;
  for (size_t i = 1; i < values.size(); ++i) {
    constexpr size_t kScatteringPrime = 2'654'435'761;
    to_next += std::abs(values[i] - values[i - 1]);
    to_any += std::abs(values[i] - values[i * kScatteringPrime % values.size()]);
  }
  return to_any > 0 ? to_next / to_any : 1;
}

}  // namespace

absl::StatusOr<int> FindColumn(const DataTable& table, string_view name) {
  name = absl::StripAsciiWhitespace(name);
  for (const auto spelling : {&DataColumn::name, &DataColumn::header}) {
    for (int k = 0; k < std::ssize(table.columns); ++k) {
      if (SameName(table.columns[k].*spelling, name)) return k;
    }
  }
  for (int k = 0; k < std::ssize(table.columns); ++k) {
    if (table.columns[k].number > 0 && absl::StrCat(table.columns[k].number) == name) return k;
  }
  if (!table.time_header.empty() && SameName(table.time_header, name))
    return Invalid(Quoted(name), " is read as the time; name another with --time");
  return FindNamed("column of numbers", name, table.columns);
}

int LikeliestMeasurement(const DataTable& table) {
  std::vector<int> scores(table.columns.size());
  std::ranges::transform(table.columns, scores.begin(), MeasurementScore);
  return static_cast<int>(std::ranges::max_element(scores) - scores.begin());
}

std::optional<int> ColumnNamed(const DataTable& table, std::initializer_list<string_view> names) {
  for (int k = 0; k < std::ssize(table.columns); ++k) {
    if (std::ranges::count(names, string_view(table.columns[k].name)) > 0) return k;
  }
  return std::nullopt;
}

int DistinctValues(const DataColumn& column, int most) {
  std::set<double> seen;
  for (const double value : column.values) {
    if (!std::isnan(value)) seen.insert(value);
    if (std::ssize(seen) == most) break;
  }
  return static_cast<int>(seen.size());
}

bool LooksLikeEvents(const DataTable& table, const DataColumn& column) {
  return table.times.size() > 1 && Evenness(table.times) < 0.5 && Roughness(column.values) > 0.6;
}

}  // namespace temblor::cli
