// Which columns hold the time, where no key says.
#include <algorithm>
#include <cmath>
#include <set>

#include "engine/table/date_time.h"
#include "engine/table/number.h"
#include "engine/table/row_times.h"
#include "engine/table/time_heading.h"
#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

using Claim = TimeHeading::Claim;
using Part = TimeHeading::Part;

class TimeChooser {
 public:
  explicit TimeChooser(const TimeSource& source) : source_(source), grid_(source.grid) {
    for (size_t i = 0; i < grid_.columns.size(); ++i)
      columns_.push_back({ReadTimeHeading(grid_.columns[i]), SurveyColumn(grid_, i)});
  }

  absl::StatusOr<std::vector<size_t>> Choose() {
    std::vector<size_t> numeric = NumericTime();
    const std::vector<size_t> clock = Clock();
    // Beside a clock under "Time", a T that falls is a temperature.
    if (!numeric.empty() && !IsPlain(numeric[0]) && !clock.empty() && IsPlain(clock[0]) &&
        !IsStamp(clock[0]))
      numeric.clear();
    std::vector<std::vector<size_t>> options = {WrittenDate(), DateParts(), numeric, clock};
    std::erase(options, std::vector<size_t>());
    // A date of birth, say, gives way to a column that is headed as the time.
    std::stable_partition(options.begin(), options.end(), [&](const std::vector<size_t>& option) {
      return columns_[option[0]].heading.claim >= Claim::kHint ||
             columns_[option[0]].text == TimeText::kDatesAndClocks;
    });
    if (options.empty() && !ClockParts().empty()) options = {ClockParts()};
    for (const std::vector<size_t>& option : options) {
      if (std::ranges::any_of(option, [&](size_t column) { return Varies(column); })) return option;
    }
    if (!options.empty()) return grid_.rows() == 1 ? options[0] : std::vector<size_t>();
    // Reading it gives the reason why it cannot be read.
    if (const auto column = First([](const Survey& each) {
          return each.heading.claim == Claim::kPlain && each.text == TimeText::kOther;
        }))
      return std::vector{*column};
    if (grid_.columns[0].header.empty() && grid_.header_line == 0 && grid_.columns.size() > 1 &&
        grid_.rows() > 2 && columns_[0].text == TimeText::kNumbers && IsOrdered(0) && !Repeats(0))
      return std::vector<size_t>{0};
    return std::vector<size_t>();
  }

 private:
  struct Survey {
    TimeHeading heading;
    TimeText text;
  };

  template <typename Test>
  std::optional<size_t> First(Test test) const {
    const auto found = std::ranges::find_if(columns_, test);
    if (found == columns_.end()) return std::nullopt;
    return found - columns_.begin();
  }

  // The first with the highest rank above 0.
  template <typename Rank>
  std::optional<size_t> Best(Rank rank) const {
    std::optional<size_t> best;
    int highest = 0;
    for (size_t i = 0; i < columns_.size(); ++i) {
      const int each = rank(i, columns_[i]);
      if (each > highest) best = i;
      highest = std::max(highest, each);
    }
    return best;
  }

  bool IsPlain(size_t column) const { return columns_[column].heading.claim == Claim::kPlain; }

  bool Varies(size_t column) const {
    for (size_t row = 1; row < grid_.rows(); ++row) {
      if (grid_.At(row, column) != grid_.At(0, column)) return true;
    }
    return false;
  }

  bool Repeats(size_t column) const {
    size_t repeats = 0;
    for (size_t row = 1; row < grid_.rows(); ++row)
      repeats += grid_.At(row, column) == grid_.At(row - 1, column) ? 1 : 0;
    return repeats > 0 && 3 * repeats >= grid_.rows();
  }

  // It rises or falls throughout, but for restarts and the odd slip.
  bool IsOrdered(size_t column) const {
    size_t rises = 0;
    size_t falls = 0;
    double last = NAN;
    Remarks unheard;
    const absl::StatusOr<Numbers> numbers = source_.numbers.Read({grid_, column}, unheard);
    if (!numbers.ok()) return true;  // The table is refused either way.
    for (const double value : numbers->values) {
      rises += value > last ? 1 : 0;
      falls += value < last ? 1 : 0;
      if (!std::isnan(value)) last = value;
    }
    const size_t against = std::min(rises, falls - std::min(falls, grid_.restarts.size()));
    return rises + falls > 0 && against * 200 <= rises + falls;
  }

  std::optional<size_t> FindPart(Part part) const {
    return First([&](const Survey& each) {
      const bool in_words = part == Part::kMonth || part == Part::kQuarter;
      return each.heading.part == part &&
             (each.text == TimeText::kNumbers || (in_words && each.text == TimeText::kOther));
    });
  }

  std::vector<size_t> WithTimeOfDay(std::vector<size_t> date) const {
    const size_t last = date.back();
    if (const auto clock = Best([&](size_t i, const Survey& each) {
          if (each.text != TimeText::kClocks || IsStamp(i) || Latest(i) > kDaySeconds) return 0;
          const bool named = each.heading.claim >= Claim::kHint || each.heading.part == Part::kHour;
          const bool beside = i == last + 1 || i + 1 == date[0];
          const bool likely =
              grid_.header_line == 0 || each.heading.claim != Claim::kNone || Repeats(last);
          return (named ? 2 : 0) + (beside && likely ? 1 : 0);
        })) {
      date.push_back(*clock);
    } else if (const auto hour = FindHour()) {
      for (const size_t column : FromHourOn(*hour)) date.push_back(column);
    } else if (last + 1 < columns_.size() && columns_[last + 1].heading.unit.empty() &&
               columns_[last + 1].text == TimeText::kNumbers &&
               IsAmong(grid_.columns[last + 1].name, " time hhmm hrmn hhmmss uhrzeit ") &&
               Latest(last + 1) <= 240000 && (Repeats(last) || grid_.rows() == 1)) {
      date.push_back(last + 1);
    }
    return date;
  }

  std::vector<size_t> FromHourOn(size_t hour) const {
    const std::optional<size_t> minute = IsMinuteAfter(hour) ? hour + 1 : FindMinute();
    if (!minute) return {hour};
    const std::optional<size_t> second = FindPart(Part::kSecond);
    return second ? std::vector{hour, *minute, *second} : std::vector{hour, *minute};
  }

  // After the hour, mm is the minute. But if it has fractions, or changes from one hourly row to
  // the next, it is rain.
  bool IsMinuteAfter(size_t hour) const {
    const size_t minute = hour + 1;
    if (minute == columns_.size() || !IsAmong(grid_.columns[minute].header, " mm mn min mi "))
      return false;
    const size_t rows = std::min(grid_.rows(), kRowsSurveyed);
    size_t hourly = 0;
    for (size_t row = 0; row < rows; ++row) {
      const double number = PlainNumber(grid_.At(row, minute)).value_or(0);
      if (number < 0 || number > 59 || number != std::floor(number)) return false;
      if (row > 0 && PlainNumber(grid_.At(row, hour)) ==
                         PlainNumber(grid_.At(row - 1, hour)).value_or(NAN) + 1)
        ++hourly;
    }
    return 2 * hourly <= rows || !Varies(minute) || grid_.columns[hour].name == "hh";
  }

  // With no date, and perhaps a count of days.
  std::vector<size_t> ClockParts() const {
    const std::optional<size_t> hour = FindHour();
    if (!hour || FindPart(Part::kMonth).value_or(*hour) < *hour) return {};
    std::vector<size_t> parts = FromHourOn(*hour);
    if (const auto day = FindPart(Part::kDay)) parts.insert(parts.begin(), *day);
    return parts.size() > 1 ? parts : std::vector<size_t>();
  }

  // The greatest of a column's numbers or clock times.
  double Latest(size_t column) const {
    double latest = 0;
    for (size_t row = 0; row < grid_.rows(); row += 1 + grid_.rows() / kRowsSurveyed) {
      const string_view cell = grid_.At(row, column);
      const double number = PlainNumber(cell).value_or(0);
      latest = std::max({latest, number, ParseTime(cell).value_or(WrittenTime()).seconds});
    }
    return latest;
  }

  // HR may be a heart rate.
  std::optional<size_t> FindHour() const {
    const std::optional<size_t> hour = FindPart(Part::kHour);
    return hour && (grid_.columns[*hour].name != "hr" || Latest(*hour) <= 24) ? hour : std::nullopt;
  }

  // Away from the hour, "min" is a minimum.
  std::optional<size_t> FindMinute() const {
    const std::optional<size_t> minute = FindPart(Part::kMinute);
    return minute && grid_.columns[*minute].name == "minute" ? minute : std::nullopt;
  }

  bool IsStamp(size_t column) const { return grid_.stamped && column + 1 == columns_.size(); }

  std::vector<size_t> WrittenDate() const {
    const auto date = Best([&](size_t i, const Survey& each) {
      if (each.text != TimeText::kDates && each.text != TimeText::kDatesAndClocks) return 0;
      const bool named = each.heading.claim == Claim::kPlain || i == 0;
      return 1 + (Varies(i) ? 4 : 0) + (named ? 2 : 0) + (each.text == TimeText::kDates ? 0 : 1);
    });
    if (!date) return {};
    return columns_[*date].text == TimeText::kDates ? WithTimeOfDay({*date}) : std::vector{*date};
  }

  std::vector<size_t> DateParts() const {
    const auto year = FindPart(Part::kYear);
    const auto month = FindPart(Part::kMonth);
    const auto day = FindPart(Part::kDay);
    if (!year) return {};
    if (month && day) return WithTimeOfDay({*year, *month, *day});
    if (const auto ordinal = FindPart(Part::kDayOfYear); ordinal && HasSeveralRowsAYear(*year))
      return WithTimeOfDay({*year, *ordinal});
    // Beside a year alone, mm may well be rain.
    if (month && (grid_.columns[*month].name != "mm" || grid_.columns[*year].name[1] == 'y'))
      return {*year, *month};
    return {};
  }

  // With one row a year, a day is a measurement: that of the first blossom, say.
  bool HasSeveralRowsAYear(size_t year) const {
    std::set<string_view> years;
    for (size_t row = 0; row < grid_.rows(); ++row) years.insert(grid_.At(row, year));
    return grid_.rows() == 1 || 3 * years.size() <= 2 * grid_.rows();
  }

  // Where a year is the best there is, a column beside it may divide it.
  std::vector<size_t> WithPartOfYear(size_t year) const {
    Remarks unheard;
    for (const Part part : {Part::kDay, Part::kWeek, Part::kQuarter}) {
      const std::optional<size_t> column = FindPart(part);
      if (!column || (part == Part::kDay && Latest(*column) <= 31) || !HasSeveralRowsAYear(year))
        continue;
      const std::vector<size_t> parts =
          part == Part::kDay ? WithTimeOfDay({year, *column}) : std::vector{year, *column};
      if (ReadTimeParts({grid_, source_.numbers, source_.settings, unheard}, parts).ok())
        return parts;
    }
    return {year};
  }

  std::vector<size_t> NumericTime() const {
    const auto column = Best([&](size_t i, const Survey& each) {
      const TimeHeading& heading = each.heading;
      if (each.text != TimeText::kNumbers || heading.claim == Claim::kNone) return 0;
      if (columns_.size() == 1 || (heading.part == Part::kMinute && i > 0)) return 0;
      const int ordered = IsOrdered(i) ? 4 : 0;
      if (heading.claim == Claim::kPlain) return 3 + ordered;
      // T, h or min may be a temperature, a height or a minimum, and a few rows rise by chance.
      const std::string& header = grid_.columns[i].header;
      const bool likely =
          heading.unit == "years" || (heading.unit == "unix" && Latest(i) > 1e8) ||
          (i == 0 && (header == "t" || IsAmong(header, " s ms sec seconds millis ")));
      if (likely && heading.claim == Claim::kHint) return 2 + ordered;
      if (ordered == 0 || Repeats(i) ||
          (i > 0 && grid_.rows() < 10 && !IsAmong(header, " ms seconds millis ") && header != "t"))
        return 0;
      return heading.claim == Claim::kHint ? 2 + ordered : 1;
    });
    if (!column) return {};
    if (columns_[*column].heading.part == Part::kYear) return WithPartOfYear(*column);
    const string_view first = grid_.At(0, *column);
    const bool whole_days = columns_[*column].heading.says_date &&
                            (first.size() == 8 || first.size() == 5) &&
                            first.find_first_of(".,") == string_view::npos;
    return whole_days ? WithTimeOfDay({*column}) : std::vector{*column};
  }

  // A pace or a time of sunrise is not the row's own.
  std::vector<size_t> Clock() const {
    const auto column = Best([&](size_t i, const Survey& each) {
      if (each.text != TimeText::kClocks) return 0;
      if (IsStamp(i)) return 1;
      return each.heading.claim >= Claim::kHint ? 3 : i == 0 || grid_.header_line == 0 ? 2 : 0;
    });
    return column ? std::vector{*column} : std::vector<size_t>();
  }

  const TimeSource& source_;
  const Grid& grid_;
  std::vector<Survey> columns_;
};

}  // namespace

absl::StatusOr<std::vector<size_t>> ChooseTimeColumns(const TimeSource& source) {
  return TimeChooser(source).Choose();
}

}  // namespace temblor::tabular
