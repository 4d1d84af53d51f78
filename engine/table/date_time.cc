#include "engine/table/date_time.h"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/strip.h>

#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

std::optional<int> ZoneMinutes(string_view word) {
  if (word == "Z") return 0;
  constexpr std::pair<string_view, int> kZones[] = {
      {" z utc ut gmt wet ", 0}, {" cet mez bst west ", 60},
      {" cest mesz eet ", 120},  {" eest msk ", 180},
      {" jst kst ", 540},        {" aest ", 600},
      {" aedt ", 660},           {" nzst ", 720},
      {" nzdt ", 780},           {" edt ", -240},
      {" est cdt ", -300},       {" cst mdt ", -360},
      {" mst pdt ", -420},       {" pst akdt ", -480},
      {" akst ", -540},          {" hst ", -600}};
  for (const auto& [names, minutes] : kZones) {
    if (IsAmong(word, names)) return minutes;
  }
  return std::nullopt;
}

class TimeScanner {
 public:
  explicit TimeScanner(string_view cell) : rest_(cell) {}

  std::optional<WrittenTime> Scan() {
    while (!rest_.empty()) {
      if (!TakePiece()) return std::nullopt;
    }
    const bool no_date = count_ == 0 && month_ == 0 && period_ == 0;
    if (no_date ? time_.clock_fields == 0 : days_ > 0 || !SettleDate()) return std::nullopt;
    time_.seconds += days_ * kDaySeconds;
    return time_;
  }

 private:
  struct Field {
    int value = 0;
    size_t digits = 0;
    char mark = 0;  // Before it.
  };

  static bool IsWordByte(char c) { return absl::ascii_isalpha(c) || (c & 0x80) != 0; }
  bool DigitAt(size_t at) const { return at < rest_.size() && absl::ascii_isdigit(rest_[at]); }
  bool MarkThenDigit(char mark) const { return DigitAt(1) && rest_[0] == mark; }

  // One that is too long has no digits.
  Field TakeField() {
    Field field{.mark = std::exchange(mark_, 0)};
    const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), field.value);
    if (error == std::errc()) field.digits = end - rest_.begin();
    rest_.remove_prefix(end - rest_.begin());
    return field;
  }

  bool TakePiece() {
    const char c = rest_[0];
    if (absl::ascii_isdigit(c)) return TakeNumber();
    if (absl::ConsumePrefix(&rest_, "\u202f")) return true;
    if (IsWordByte(c)) return TakeWord();
    if (time_.clock_fields > 0 && (c == '+' || c == '-') && DigitAt(1)) return TakeOffset();
    if (time_.zone && (c == '(' || c == '['))
      rest_ = rest_.substr(0, 1);  // The zone's name.
    else if (!absl::StrContains(" -/.,_:'", c) || (count_ + month_ == 0 && c == '-'))
      return false;
    if (mark_ == 0 || c != ' ') mark_ = c;
    rest_.remove_prefix(1);
    return true;
  }

  bool TakeNumber() {
    const Field field = TakeField();
    if (field.digits == 0) return false;
    if (MarkThenDigit(':') && (field.digits <= 2 || count_ + month_ == 0)) return TakeClock(field);
    if (count_ == 0 && field.digits == 8 && !rest_.empty() && absl::StrContains("T _-", rest_[0])) {
      fields_ = {{{field.value / 10000, 4},
                  {field.value / 100 % 100, 2, '-'},
                  {field.value % 100, 2, '-'}}};
      count_ = 3;
      return true;
    }
    if (count_ + (month_ > 0 ? 1 : 0) >= 3) return TakeClock(field);
    fields_[count_++] = field;
    return field.digits <= 4;
  }

  // After a date it may also be 10.30.00, 10-30-00, 103000 or 10.
  bool TakeClock(Field first) {
    if (time_.clock_fields > 0) return false;
    std::array<int, 3> parts = {first.value};
    int count = 1;
    const char mark = rest_.empty() ? ' ' : rest_[0];
    if (mark != ':' && (first.digits == 4 || first.digits == 6)) {
      const int all = first.value * (first.digits == 4 ? 100 : 1);
      parts = {all / 10000, all / 100 % 100, all % 100};
      count = 3;
    }
    while (count < 3 && absl::StrContains(":.-h", mark) && MarkThenDigit(mark)) {
      rest_.remove_prefix(1);
      const Field part = TakeField();
      if (part.digits == 0 || part.digits > 2) return false;
      parts[count++] = part.value;
    }
    const bool dated = count_ > 0;
    if (parts[1] > 59 || parts[2] > 60 || (dated && parts[0] > 24)) return false;
    hour_ = parts[0];
    time_.clock_fields = count;
    time_.seconds = parts[0] * 3600.0 + parts[1] * 60 + parts[2];
    if (!MarkThenDigit('.') && !MarkThenDigit(',') && !MarkThenDigit(':')) return true;
    if (count < 3 && dated) return false;
    // In 1:02:03:04 the first may be days, or the last frames.
    if (rest_[0] == ':' && !(DigitAt(2) && DigitAt(3))) return false;
    if (count < 3) time_.seconds /= 60;  // A stopwatch's 12:34.5.
    time_.clock_fields = 3;
    char fraction[20] = {'.'};
    size_t length = 1;
    for (rest_.remove_prefix(1); DigitAt(0); rest_.remove_prefix(1)) {
      if (length < sizeof fraction) fraction[length++] = rest_[0];
    }
    double part = 0;
    std::from_chars(fraction, fraction + length, part);
    time_.seconds += part;
    return true;
  }

  bool TakeOffset() {
    const int sign = rest_[0] == '-' ? -1 : 1;
    rest_.remove_prefix(1);
    const Field first = TakeField();
    const int hours = first.digits > 2 ? first.value / 100 : first.value;
    int minutes = first.digits > 2 ? first.value % 100 : 0;
    if (MarkThenDigit(':')) {
      rest_.remove_prefix(1);
      minutes = TakeField().value;
    }
    if (first.digits == 0 || hours > (sign < 0 ? 24 : 14) || minutes > 59) return false;
    time_.zone = sign * (hours * 3600 + minutes * 60);
    return true;
  }

  bool TakeWord() {
    string_view word =
        rest_.substr(0, std::find_if_not(rest_.begin(), rest_.end(), IsWordByte) - rest_.begin());
    if (absl::StartsWithIgnoreCase(rest_.substr(word.size()), ".m.")) word = rest_.substr(0, 4);
    rest_.remove_prefix(word.size());
    if (word == "T") return count_ > 0;
    if (time_.clock_fields > 0) {
      if (const std::optional<int> minutes = ZoneMinutes(word)) {
        time_.zone = time_.zone.value_or(*minutes * 60);
        return true;
      }
      if (IsAmong(word, " am pm a.m. p.m. ")) {
        const bool after_noon = absl::ascii_tolower(word[0]) == 'p';
        time_.seconds += ((after_noon ? 12 : 0) - (hour_ == 12 ? 12 : 0)) * 3600;
        return hour_ <= 12;
      }
    }
    // Python writes a span of time as 1 day, 2:03:04.
    if (IsAmong(word, " day days ") && count_ == 1) {
      days_ = fields_[--count_].value;
      return true;
    }
    if (IsAmong(word, " q w m ") && DigitAt(0) && period_ == 0) {
      period_ = absl::ascii_tolower(word[0]);
      return true;
    }
    if (IsAmong(word, " 年 月 日 ")) {
      mark_ = '-';
      return true;
    }
    if (const std::optional<int> month = MonthNumber(word)) {
      month_first_ = count_ == 0;
      return std::exchange(month_, *month) == 0;
    }
    return IsAmong(
        word,
        " at of de um uhr st nd rd th mon tue tues wed thu thur thurs fri sat sun monday "
        "tuesday wednesday thursday friday saturday sunday ");
  }

  bool Known(Field year, int month, int day) {
    time_.date = WrittenTime::Date::kKnown;
    time_.fields = {year.value, month, day};
    time_.short_year = year.digits == 2;
    return year.digits == 2 || year.digits == 4;
  }

  // 2024-Q1, Q1 2024, 2024M01, 2024-W05 or 2024-W05-3.
  bool SettlePeriod() {
    auto [year, number, weekday] = fields_;
    if (number.digits == 4) std::swap(year, number);
    if (year.digits != 4 || number.value < 1 || month_ > 0) return false;
    if (period_ != 'w')
      return count_ == 2 && Known(year, period_ == 'q' ? 3 * number.value - 2 : number.value, 1);
    using namespace std::chrono;
    const sys_days fourth = std::chrono::year(year.value) / January / 4;
    const year_month_day day = fourth - (std::chrono::weekday(fourth) - Monday) +
                               days(7 * (number.value - 1) + (count_ == 3 ? weekday.value - 1 : 0));
    return number.value <= 53 && weekday.value <= 7 &&
           Known({static_cast<int>(day.year()), 4}, static_cast<unsigned>(day.month()),
                 static_cast<unsigned>(day.day()));
  }

  bool SettleDate() {
    const auto& [a, b, c] = fields_;
    if (period_ != 0) return SettlePeriod();
    if (month_ > 0 && count_ == 2)
      return a.digits == 4 ? Known(a, month_, b.value) : Known(b, month_, a.value);
    // Jan-24 is a spreadsheet's month, but Jan 24 is a day of no year.
    if (month_ > 0) {
      const bool is_year = a.digits == 4 || (month_first_ && (a.mark == '-' || a.mark == '\''));
      return count_ == 1 && is_year && Known(a, month_, 1);
    }
    if (count_ == 2 && (b.mark == '-' || b.mark == '/')) {
      if (a.digits == 4) return b.digits <= 2 && b.value <= 12 && Known(a, b.value, 1);
      return b.digits == 4 && a.digits <= 2 && a.value <= 12 && Known(b, a.value, 1);
    }
    if (count_ != 3 || b.mark != c.mark || b.digits > 2) return false;
    if (a.digits == 4 && absl::StrContains("-/. ", b.mark))
      return c.digits <= 2 && Known(a, b.value, c.value);
    time_.date = WrittenTime::Date::kUnordered;
    time_.fields = {a.value, b.value, c.value};
    time_.short_year = c.digits == 2;
    time_.dotted = b.mark == '.';
    return absl::StrContains("-/.", b.mark) && a.digits <= 2 && (c.digits == 2 || c.digits == 4);
  }

  string_view rest_;
  WrittenTime time_;
  std::array<Field, 3> fields_;
  int count_ = 0;
  int month_ = 0;  // By its name.
  bool month_first_ = false;
  int days_ = 0;
  int hour_ = 0;
  char period_ = 0;
  char mark_ = 0;
};

}  // namespace

std::optional<WrittenTime> ParseTime(string_view cell) {
  constexpr size_t kLongestTime = 100;
  if (cell.size() > kLongestTime) return std::nullopt;
  if (const std::optional<WrittenTime> time = TimeScanner(cell).Scan()) return time;
  const std::optional<std::string> narrow = Narrowed(cell);
  return narrow ? TimeScanner(*narrow).Scan() : std::nullopt;
}

std::optional<double> StartOfDay(int year, int month, int day) {
  if (std::abs(year) > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return std::chrono::sys_days(date).time_since_epoch().count() * kDaySeconds;
}

std::optional<double> CompactTime(double number) {
  if (!(number >= 1e5 && number < 1e14) || number != std::floor(number)) return std::nullopt;
  auto digits = static_cast<int64_t>(number);
  if (digits < 1'000'000) digits = digits * 100 + 1;
  while (digits < 10'000'000'000'000) digits *= 100;
  const auto pair = [digits](int64_t place) { return static_cast<int>(digits / place % 100); };
  const int64_t year = digits / 10'000'000'000;
  if (year < 1700 || year > 2200 || pair(10'000) > 24 || pair(100) > 59 || pair(1) > 60)
    return std::nullopt;
  const std::optional<double> day = StartOfDay(year, pair(100'000'000), pair(1'000'000));
  if (!day) return std::nullopt;
  return *day + pair(10'000) * 3600 + pair(100) * 60 + pair(1);
}

std::optional<double> CompactClock(double number) {
  const double minutes = std::fmod(std::floor(number / 100), 100);
  const double seconds = std::fmod(number, 100);
  if (number < 0 || number > 240000 || minutes >= 60 || seconds >= 61) return std::nullopt;
  return std::floor(number / 10000) * 3600 + minutes * 60 + seconds;
}

}  // namespace temblor::tabular
