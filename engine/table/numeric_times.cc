// A column of times in plain numbers.
#include <algorithm>
#include <cmath>

#include "engine/core/names.h"
#include "engine/table/date_time.h"
#include "engine/table/row_times.h"
#include "engine/table/time_heading.h"

namespace temblor::tabular {
namespace {

using enum DataTable::TimeKind;

struct TimeScale {
  string_view unit;
  double seconds;    // `per` of the unit make this many,
  double per = 1;    // which keeps 60 ms at exactly 0.06.
  double epoch = 0;  // 1970, in the unit.
  string_view form;  // Of those that count from an epoch of their own.
};
constexpr TimeScale kTimeScales[] = {
    {"s", 1},
    {"ms", 1, 1e3},
    {"us", 1, 1e6},
    {"ns", 1, 1e9},
    {"min", 60},
    {"h", 3600},
    {"jd", kDaySeconds, 1, 2440587.5, "Julian dates"},
    {"mjd", kDaySeconds, 1, 40587, "modified Julian dates"},
    {"spreadsheet", kDaySeconds, 1, 25569, "a spreadsheet's dates"}};

struct TimeRange {
  double low = INFINITY;
  double high = -INFINITY;

  bool Within(double least, double most) const { return low >= least && high <= most; }
  // From 1985 to 2100. Nothing that counts from its own start runs for so long.
  bool IsUnix(const TimeScale& scale) const {
    return scale.seconds == 1 && Within(5e8 * scale.per, 4.1e9 * scale.per);
  }
};

bool AreCompact(const std::vector<double>& values, const TimeRange& range, bool says_date) {
  // Without the word "date", 200001 may be milliseconds, and 1701010100 is Unix time.
  if (!says_date && (range.low < 1.9e7 || (range.low > 1e9 && range.low < 1.9e9))) return false;
  return range.high < 1.3 * range.low && std::ranges::all_of(values, [](double value) {
           return std::isnan(value) || CompactTime(value);
         });
}

// 0930 or 093000. Without a zero in front, or in even steps, they could be any numbers.
bool ArePaddedClocks(const ColumnCells& cells, const std::vector<double>& values) {
  const size_t digits = cells[0].size();
  bool padded = false;
  for (size_t row = 0; row < cells.size(); ++row) {
    if (std::isnan(values[row])) continue;
    if ((digits != 4 && digits != 6) || cells[row].size() != digits ||
        cells[row].find_first_not_of("0123456789") != string_view::npos ||
        !CompactClock(values[row] * (digits == 4 ? 100 : 1)))
      return false;
    padded = padded || cells[row][0] == '0';
  }
  const auto uneven = [&](double a, double b) { return b - a != values[1] - values[0]; };
  return padded && std::ranges::adjacent_find(values, uneven) != values.end();
}

// 1950.12 as a month, if it can be one.
std::optional<double> StartOfDottedMonth(double value) {
  const double digits = std::round(value * 100);
  return std::abs(digits - value * 100) < 1e-6 ? CompactTime(digits) : std::nullopt;
}

bool AreDottedMonths(const std::vector<double>& values, const TimeRange& range) {
  const auto same_year = [](double a, double b) {
    return a != b && std::floor(a) == std::floor(b);
  };
  return range.Within(1700, 2200) && range.high - range.low > 0.5 &&
         std::ranges::adjacent_find(values, same_year) != values.end() &&
         std::ranges::all_of(
             values, [](double value) { return std::isnan(value) || StartOfDottedMonth(value); });
}

// Empty where the header says that they are dates, and no form fits.
string_view GuessUnit(const TimeHeading& heading, const std::vector<double>& values,
                      const TimeRange& range) {
  const bool julian = range.Within(2.3e6, 2.6e6);
  if (heading.unit == "jd" || heading.unit == "mjd")
    return julian ? "jd" : heading.unit == "mjd" && range.Within(1e4, 1e5) ? "mjd" : "days";
  if (heading.unit == "unix" && range.high < 1e8) return "number";  // The epochs of a training.
  if (!heading.unit.empty()) return heading.unit;
  if (AreCompact(values, range, heading.says_date)) return "compact";
  if (std::ranges::any_of(kTimeScales, [&](const TimeScale& each) { return range.IsUnix(each); }))
    return "unix";
  const auto has_fraction = [](double value) { return value > std::floor(value); };
  if (heading.says_stamp && range.Within(30'000, 50'000) &&
      std::ranges::any_of(values, has_fraction))
    return "spreadsheet";
  if (!heading.says_date) return "number";
  if (julian) return "jd";
  if (range.Within(1000, 2200)) return "years";
  if (range.Within(2200, 80'000)) return "spreadsheet";
  return range.high < 1e5 ? "number" : "";
}

}  // namespace

absl::StatusOr<RowTimes> ReadNumericTimes(const TimeSource& source, size_t column) {
  const Grid& grid = source.grid;
  ASSIGN_OR_RETURN(Numbers numbers, source.numbers.Read({grid, column}, source.remarks));
  RETURN_IF_ERROR(CheckReadable(source, column, numbers.unreadable));
  RowTimes times{std::move(numbers.values), kNumber};
  times.values.resize(grid.rows(), NAN);
  TimeRange range;
  for (const double value : times.values)
    range = {std::fmin(range.low, value), std::fmax(range.high, value)};
  const TimeHeading heading =
      ReadTimeHeading({grid.columns[column].header, numbers.unit, grid.columns[column].name});
  const string_view stated = source.settings.time_unit;
  string_view unit = stated.empty() ? GuessUnit(heading, times.values, range) : stated;
  if (stated.empty() && unit == "number" && ArePaddedClocks({grid, column}, times.values))
    unit = "clock";
  if (unit.empty() || !range.Within(-1e30, 1e30)) {
    return Invalid("line ", grid.lines[0], ": ", Quoted(grid.At(0, column)), " in the column ",
                   grid.Shown(column), " begins times of no known form; say which with ",
                   source.settings.Spelt("time_unit", "UNIT"), ", or space the rows evenly with ",
                   source.settings.Spelt("time", "none"));
  }
  const TimeScale* scale = std::ranges::find(kTimeScales, unit, &TimeScale::unit);
  if (unit == "unix") {
    const double size = std::max(range.high, -range.low);
    scale = &kTimeScales[size < 1e11 ? 0 : size < 1e14 ? 1 : size < 1e17 ? 2 : 3];
  }
  const auto convert = [&](DataTable::TimeKind kind, const char* form, auto to_seconds) {
    Tally impossible;
    for (size_t row = 0; row < grid.rows(); ++row) {
      if (std::isnan(times.values[row])) continue;
      times.values[row] = to_seconds(times.values[row]).value_or(NAN);
      if (std::isnan(times.values[row])) impossible.Add(grid.lines[row], grid.At(row, column));
    }
    times.kind = kind;
    times.form = form;
    times.is_local = true;
    return CheckReadable(source, column, impossible);
  };
  if (unit == "compact") {
    RETURN_IF_ERROR(convert(kCalendar, "dates such as 20240131", CompactTime));
  } else if (unit == "clock") {
    const double factor = range.high <= 2400 && grid.At(0, column).size() < 6 ? 100 : 1;
    times.is_clock = true;
    RETURN_IF_ERROR(convert(kSeconds, "clock times such as 0930",
                            [&](double value) { return CompactClock(value * factor); }));
  } else if (stated.empty() && unit == "years" && AreDottedMonths(times.values, range)) {
    RETURN_IF_ERROR(convert(kCalendar, "months such as 2024.01", StartOfDottedMonth));
  } else if (scale != std::end(kTimeScales)) {
    for (double& value : times.values) value = (value - scale->epoch) * scale->seconds / scale->per;
    const bool unix_time = unit == "unix" || range.IsUnix(*scale);
    times.kind = unix_time || !scale->form.empty() ? kCalendar : kSeconds;
    times.form = !scale->form.empty()
                     ? std::string(scale->form)
                     : absl::StrCat(unix_time ? "Unix" : "elapsed", " times in ", scale->unit);
  } else {
    times.unit = unit == "number" ? numbers.unit : std::string(unit);
    times.form = unit == "number" ? "plain numbers" : std::string(unit);
  }
  return times;
}

}  // namespace temblor::tabular
