// A column of dates or clock times.
#include <algorithm>
#include <bitset>
#include <cmath>

#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/table/date_time.h"
#include "engine/table/row_times.h"
#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

constexpr int kUsualFirstYear = 1969;

struct DateOrder {
  string_view name;
  int year, month, day;  // Which field each is.
};
constexpr DateOrder kDateOrders[] = {{"dmy", 2, 1, 0}, {"mdy", 2, 0, 1}, {"ymd", 0, 1, 2}};

// A date that has to wait until the whole column has shown its order or its century.
struct OpenDate {
  uint32_t row;
  std::array<int, 3> fields;
  bool ordered;
  bool short_year;

  const DateOrder& OrderIf(const DateOrder& order) const {
    return ordered ? kDateOrders[2] : order;
  }

  // `first_year` is the earliest that two digits can mean.
  std::optional<double> Start(const DateOrder& column_order,
                              int first_year = kUsualFirstYear) const {
    const DateOrder& order = OrderIf(column_order);
    int year = fields[order.year];
    if (short_year) year = first_year + (year + 100 - first_year % 100) % 100;
    return StartOfDay(year, fields[order.month], fields[order.day]);
  }
};

// In years, between those of the century from `first_year` that are used.
int LongestGap(const std::bitset<100>& used, int first_year) {
  int longest = 0;
  for (int year = first_year, last = first_year; year < first_year + 100; ++year) {
    if (used[year % 100]) longest = std::max(longest, year - std::exchange(last, year));
  }
  return longest;
}

// Tells spans such as 08:00-09:00 from times with a zone.
class SpanDetector {
 public:
  void Add(const WrittenTime& time) {
    possible_ = possible_ && time.zone && *time.zone <= 0;
    if (!possible_) return;
    const double end = -*time.zone;
    const double length = std::fmod(end - time.seconds + kDaySeconds, kDaySeconds);
    if (!first_) first_ = {end, length};
    ends_differ_ = ends_differ_ || end != first_->first;
    lengths_differ_ = lengths_differ_ || length != first_->second;
    past_noon_ = past_noon_ || end > kDaySeconds / 2;
  }

  bool found() const { return possible_ && (past_noon_ || (ends_differ_ && !lengths_differ_)); }

 private:
  bool possible_ = true;
  std::optional<std::pair<double, double>> first_;
  bool ends_differ_ = false;
  bool lengths_differ_ = false;
  bool past_noon_ = false;  // No zone is so far behind.
};

class WrittenTimeReader {
 public:
  WrittenTimeReader(const TimeSource& source, size_t column)
      : source_(source), cells_{source.grid, column} {}

  absl::StatusOr<RowTimes> Read() {
    times_.is_clock = SurveyColumn(source_.grid, cells_.column) == TimeText::kClocks;
    times_.values.assign(cells_.size(), NAN);
    for (size_t row = 0; row < cells_.size(); ++row) ReadCell(row);
    RETURN_IF_ERROR(CheckReadable(source_, cells_.column, unreadable_));
    times_.kind = times_.is_clock ? DataTable::TimeKind::kSeconds : DataTable::TimeKind::kCalendar;
    times_.form = times_.is_clock ? "clock times" : "dates";
    times_.is_local = zoned_ == 0 && unzoned_.count > 0;
    if (spans_.found()) TakeStartsOfSpans();
    if (zoned_ > 0 && unzoned_.count > 0)
      source_.remarks.Warn("There is no zone in ", unzoned_.Of("time"), ", so UTC is taken.");
    if (times_.is_clock) SettleShortClocks();
    if (!open_.empty()) RETURN_IF_ERROR(SettleOpenDates());
    return std::move(times_);
  }

 private:
  void ReadCell(size_t row) {
    const string_view cell = cells_[row];
    const std::optional<WrittenTime> time = ParseTime(cell);
    if (!time || times_.is_clock != (time->date == WrittenTime::Date::kNone)) {
      if (!MeansGap(cell)) unreadable_.Add(cells_.line(row), cell);
      return;
    }
    double& seconds = times_.values[row];
    seconds = time->seconds - time->zone.value_or(0);
    zoned_ += time->zone ? 1 : 0;
    spans_.Add(*time);
    if (!time->zone && time->clock_fields > 0) unzoned_.Add(cells_.line(row), cell);
    if (times_.is_clock) {
      if (time->clock_fields == 2) short_clocks_.push_back(row);
    } else if (time->date == WrittenTime::Date::kUnordered || time->short_year) {
      const bool ordered = time->date == WrittenTime::Date::kKnown;
      open_.push_back({static_cast<uint32_t>(row), time->fields, ordered, time->short_year});
      all_dotted_ = all_dotted_ && time->dotted;
    } else {
      seconds += StartOfDay(time->fields[0], time->fields[1], time->fields[2]).value_or(NAN);
      if (std::isnan(seconds)) unreadable_.Add(cells_.line(row), cell);
    }
  }

  void TakeStartsOfSpans() {
    for (size_t row = 0; row < cells_.size(); ++row)
      times_.values[row] += ParseTime(cells_[row]).value_or(WrittenTime()).zone.value_or(0);
    times_.is_local = true;
    times_.form = "the starts of spans";
  }

  // 12:30 is hours and minutes, unless the header says otherwise or it goes on to 1:00:00.
  void SettleShortClocks() {
    if (short_clocks_.empty()) return;
    const Grid::Column& column = source_.grid.columns[cells_.column];
    const std::string heading = column.header + column.unit;
    const bool late = std::ranges::any_of(
        short_clocks_, [&](size_t row) { return times_.values[row] > 25 * 3600; });
    const bool mixed = short_clocks_.size() < zoned_ + unzoned_.count;
    const bool minutes = source_.settings.time_unit == "min" || (late && mixed) ||
                         (absl::StrContains(heading, "m:s") && !absl::StrContains(heading, "h:m"));
    times_.form = minutes ? "minutes and seconds" : mixed ? "clock times" : "hours and minutes";
    if (!minutes) return;
    for (const size_t row : short_clocks_) times_.values[row] /= 60;
  }

  // Whether the dates never go back, or never go forward.
  bool AreInOrder(const DateOrder& order, int first_year = kUsualFirstYear) const {
    bool rises = false;
    bool falls = false;
    double last = NAN;
    for (const OpenDate& date : open_) {
      const std::optional<double> start = date.Start(order, first_year);
      if (!start) continue;
      rises = rises || *start > last;
      falls = falls || *start < last;
      last = *start;
    }
    return !rises || !falls;
  }

  // In 24/01/15 the year comes first only if that field changes more seldom than the last, or if
  // that puts the rows in order.
  bool MayStartWithYear() const {
    if (!open_[0].short_year) return false;
    int64_t balance = 0;
    for (size_t i = 1; i < open_.size(); ++i) {
      balance += open_[i].fields[2] != open_[i - 1].fields[2] ? 1 : 0;
      balance -= open_[i].fields[0] != open_[i - 1].fields[0] ? 1 : 0;
    }
    return balance > 0 ||
           (!all_dotted_ && AreInOrder(kDateOrders[2]) && !AreInOrder(kDateOrders[0]));
  }

  absl::StatusOr<const DateOrder*> ChooseOrder() const {
    const std::string& stated = source_.settings.date_order;
    const auto named = std::ranges::find(kDateOrders, stated, &DateOrder::name);
    if (named != std::end(kDateOrders)) return named;
    std::vector<const DateOrder*> best;
    size_t fewest = SIZE_MAX;
    for (const DateOrder& order : kDateOrders) {
      const size_t failures = std::ranges::count_if(
          open_, [&](const OpenDate& date) { return !date.Start(order).has_value(); });
      const bool unusual =
          order.name == "ymd" ? !MayStartWithYear() : order.name == "mdy" && all_dotted_;
      if (failures > fewest || (failures == fewest && unusual)) continue;
      if (failures < fewest) best.clear();
      best.push_back(&order);
      fewest = failures;
    }
    for (const OpenDate& date : open_) {
      if (fewest > 0 || date.Start(*best[0]) == date.Start(*best.back())) continue;
      return Invalid("line ", cells_.line(date.row), ": ", Quoted(cells_[date.row]),
                     " could be more than one date, and no other row shows which; set ",
                     source_.settings.Spelt("date_order", best[0]->name), " or ",
                     source_.settings.Spelt("date_order", best.back()->name));
    }
    return best[0];
  }

  // 1969, unless the years run through 68 and 69 and leave out others, or an earlier one puts the
  // rows in order.
  int FirstYear(const DateOrder& order) const {
    std::bitset<100> used;
    for (const OpenDate& date : open_) {
      if (date.short_year) used.set(date.fields[date.OrderIf(order).year] % 100);
    }
    int first = 69;
    while (used[69] && !used.all() && used[(first + 99) % 100]) --first;
    if (used.none() || source_.settings.backwards == "sort" || AreInOrder(order, 1900 + first))
      return 1900 + first;
    for (const OpenDate* end : {&open_.front(), &open_.back()}) {
      const int year = 1900 + end->fields[end->OrderIf(order).year] % 100;
      if (!AreInOrder(order, year) || LongestGap(used, year) > 50) continue;
      source_.remarks.Warn("Years of two digits are taken to start in ", year,
                           ", which keeps the rows in order. For ", 1900 + first, ", set ",
                           source_.settings.Spelt("backwards", "sort"), ".");
      return year;
    }
    return 1900 + first;
  }

  absl::Status SettleOpenDates() {
    ASSIGN_OR_RETURN(const DateOrder* order, ChooseOrder());
    const int first_year = FirstYear(*order);
    Tally impossible;
    for (const OpenDate& date : open_) {
      times_.values[date.row] += date.Start(*order, first_year).value_or(NAN);
      if (std::isnan(times_.values[date.row]))
        impossible.Add(cells_.line(date.row), cells_[date.row]);
    }
    const bool unordered = !std::ranges::all_of(open_, &OpenDate::ordered);
    if (!impossible.IsRareAmong(cells_.size()) && unordered) {
      return Invalid(impossible.First(), " is no date with ",
                     source_.settings.Spelt("date_order", order->name),
                     source_.settings.date_order.empty() ? ", which fits the other rows best" : "");
    }
    if (unordered) absl::StrAppend(&times_.form, " in the order ", order->name);
    if (std::ranges::any_of(open_, &OpenDate::short_year))
      absl::StrAppend(&times_.form, ", from ", first_year, " to ", first_year + 99);
    return CheckReadable(source_, cells_.column, impossible);
  }

  const TimeSource& source_;
  const ColumnCells cells_;
  RowTimes times_;
  std::vector<OpenDate> open_;
  std::vector<size_t> short_clocks_;  // The rows with no seconds.
  bool all_dotted_ = true;
  SpanDetector spans_;
  size_t zoned_ = 0;
  Tally unzoned_;
  Tally unreadable_;
};

}  // namespace

absl::StatusOr<RowTimes> ReadWrittenTimes(const TimeSource& source, size_t column) {
  return WrittenTimeReader(source, column).Read();
}

}  // namespace temblor::tabular
