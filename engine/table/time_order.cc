#include "engine/table/time_order.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <set>

#include "engine/core/names.h"
#include "engine/table/date_time.h"
#include "engine/table/series.h"

namespace temblor::tabular {
namespace {

constexpr double kHourSeconds = 3600;

using RowList = std::vector<uint32_t>;

RowList TimedRows(const RowTimes& times) {
  RowList rows;
  rows.reserve(times.values.size());
  for (size_t row = 0; row < times.values.size(); ++row) {
    if (!std::isnan(times.values[row])) rows.push_back(row);
  }
  return rows;
}

// Adds to each time what `shift` has given up to there. It sees each step as the file has it.
template <typename Shift>
void ShiftOnward(const RowList& rows, std::vector<double>& values, Shift shift) {
  double total = 0;
  double last = values[rows[0]];
  for (size_t i = 1; i < rows.size(); ++i) {
    double& value = values[rows[i]];
    total += shift(std::exchange(last, value), value, i);
    value += total;
  }
}

// How often `explains` accounts for a step back, or nothing if there is one that it does not.
template <typename Explains>
std::optional<size_t> CountExplained(const RowList& rows, const std::vector<double>& values,
                                     Explains explains) {
  size_t count = 0;
  for (size_t i = 1; i < rows.size(); ++i) {
    if (values[rows[i]] >= values[rows[i - 1]]) continue;
    if (!explains(values[rows[i - 1]], values[rows[i]])) return std::nullopt;
    ++count;
  }
  return count;
}

void PassMidnights(const TimeSource& source, RowList rows, RowTimes& times) {
  const bool forced = source.settings.backwards == "restart";
  const auto is_midnight = [&](double before, double after) {
    return before - after > (forced ? 0 : kDaySeconds / 3) && before <= kDaySeconds;
  };
  // A second or two may be no more than a slip in the log.
  const auto explains = [&](double before, double after) {
    return is_midnight(before, after) || (before - after <= 2 && rows.size() > 100);
  };
  const std::optional<size_t> forward = CountExplained(rows, times.values, explains);
  std::ranges::reverse(rows);
  const std::optional<size_t> backward = CountExplained(rows, times.values, explains);
  // Of the two directions, the one that takes the least time.
  const double drift = times.values[rows[0]] - times.values[rows.back()];
  if (forward && (forced || forward == 0 || !backward ||
                  *forward * kDaySeconds + drift <= *backward * kDaySeconds - drift)) {
    std::ranges::reverse(rows);
  } else if (!backward) {
    return;
  }
  size_t midnights = 0;
  ShiftOnward(rows, times.values, [&](double before, double after, size_t) {
    midnights += is_midnight(before, after) ? 1 : 0;
    return is_midnight(before, after) ? kDaySeconds : 0;
  });
  if (midnights > 0) {
    source.remarks.Note("The clock passes midnight ", Counted(midnights, "time"),
                        ". If the rows are of one day, set ",
                        source.settings.Spelt("backwards", "sort"), ".");
  }
}

// The small hours of a Sunday in spring or autumn.
bool ClocksMayChange(double time) {
  using namespace std::chrono;
  const sys_days day(days(static_cast<int>(std::floor(time / kDaySeconds))));
  const auto month = static_cast<unsigned>(year_month_day(day).month());
  return weekday(day) == Sunday && (month == 3 || month == 4 || (month >= 9 && month <= 11)) &&
         time - day.time_since_epoch().count() * kDaySeconds <= 4 * kHourSeconds;
}

void PassRepeatedHours(const TimeSource& source, RowList rows, RowTimes& times) {
  if (times.values[rows[0]] > times.values[rows.back()] + kHourSeconds) std::ranges::reverse(rows);
  const auto is_repeat = [](double before, double after) {
    return after < before && before - after <= kHourSeconds && ClocksMayChange(after) &&
           std::floor(before / kHourSeconds) == std::floor(after / kHourSeconds);
  };
  if (CountExplained(rows, times.values, is_repeat).value_or(0) == 0) return;
  bool behind = false;
  ShiftOnward(rows, times.values, [&](double before, double after, size_t i) {
    if (behind && after - before > kHourSeconds && after - before <= 2 * kHourSeconds &&
        ClocksMayChange(before)) {
      behind = false;
      return -kHourSeconds;
    }
    if (!is_repeat(before, after)) return 0.0;
    behind = true;
    source.remarks.Warn("The clocks go back at line ", source.grid.lines[rows[i]],
                        ", so the later times are moved on by an hour. If they did not, set ",
                        source.settings.Spelt("backwards", "sort"), ".");
    return kHourSeconds;
  });
}

// After a restart the rows go on one step later.
void PassRestarts(const TimeSource& source, const RowList& rows, RowTimes& times) {
  const std::vector<size_t>& headers = source.grid.restarts;
  const auto restarts = [&](size_t i) {
    const auto header = std::ranges::upper_bound(headers, rows[i - 1]);
    return source.settings.backwards == "restart" ||
           (header != headers.end() && *header <= rows[i]);
  };
  for (size_t i = 1; i < rows.size(); ++i) {
    if (times.values[rows[i]] < times.values[rows[i - 1]] && !restarts(i)) return;
  }
  Tally found;
  double step = 0;
  ShiftOnward(rows, times.values, [&](double before, double after, size_t i) {
    if (after > before) step = after - before;
    if (after >= before) return 0.0;
    found.Add(source.grid.lines[rows[i]], source.grid.At(rows[i], times.columns[0]));
    return before - after + step;
  });
  if (found.count > 0)
    source.remarks.Note("The time starts again at ", found.Of("row"), ", and the table plays on.");
}

// Where the file has one series after another, each has a clock of its own.
std::vector<RowList> RowsOfEachClock(const TimeSource& source, const RowTimes& times) {
  const RowList rows = TimedRows(times);
  const std::optional<size_t> column = FindSeriesColumn(source, times).value_or(std::nullopt);
  if (!column) return {rows};
  std::vector<RowList> runs;
  std::set<string_view> seen;
  for (const uint32_t row : rows) {
    const string_view label = source.grid.At(row, *column);
    if (runs.empty() || label != source.grid.At(runs.back()[0], *column)) {
      if (!seen.insert(label).second || 2 * seen.size() > rows.size()) return {rows};
      runs.emplace_back();
    }
    runs.back().push_back(row);
  }
  return runs;
}

}  // namespace

void Unwrap(const TimeSource& source, RowTimes& times) {
  if (times.columns.empty() || source.settings.backwards == "sort") return;
  const bool forced = source.settings.backwards == "restart";
  const bool dated = times.kind == DataTable::TimeKind::kCalendar || times.unit == "years";
  for (const RowList& rows : RowsOfEachClock(source, times)) {
    if (times.is_clock) PassMidnights(source, rows, times);
    if (times.is_local && dated) PassRepeatedHours(source, rows, times);
    if (forced || (!dated && !source.grid.restarts.empty())) PassRestarts(source, rows, times);
  }
}

std::vector<uint32_t> SortRows(const RowTimes& times) {
  RowList rows = TimedRows(times);
  const auto earlier = [&](uint32_t a, uint32_t b) { return times.values[a] < times.values[b]; };
  if (!std::is_sorted(rows.begin(), rows.end(), earlier))
    std::stable_sort(rows.begin(), rows.end(), earlier);
  return rows;
}

std::optional<size_t> FindDisorder(const RowTimes& times) {
  std::optional<size_t> first;
  bool rises = false;
  double last = NAN;
  for (size_t row = 0; row < times.values.size(); ++row) {
    const double value = times.values[row];
    if (value < last && !first) first = row;
    rises = rises || value > last;
    if (!std::isnan(value)) last = value;
  }
  return rises ? first : std::nullopt;
}

void ReportOrder(const TimeSource& source, const RowTimes& times) {
  const std::optional<size_t> row = FindDisorder(times);
  if (!row) {
    const RowList rows = TimedRows(times);
    if (times.values[rows[0]] > times.values[rows.back()])
      source.remarks.Note("The file has the last row first.");
  } else if (times.kind == DataTable::TimeKind::kCalendar || !source.settings.backwards.empty()) {
    source.remarks.Note("The rows are sorted by their times.");
  } else {
    source.remarks.Warn("The time goes back at line ", source.grid.lines[*row],
                        ", so the rows are sorted. To play them as they stand, set ",
                        source.settings.Spelt("backwards", "restart"), ".");
  }
}

}  // namespace temblor::tabular
