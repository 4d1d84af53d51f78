#include "sensor-gateway/formats/text.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"

namespace temblor::gateway {
namespace {

constexpr double kMetreCm = 100;

bool IsOneOf(string_view word, std::initializer_list<string_view> choices) {
  return std::any_of(choices.begin(), choices.end(),
                     [&](string_view choice) { return absl::EqualsIgnoreCase(word, choice); });
}

bool IsWordStart(char c) { return absl::ascii_isalpha(c) || c == '_' || !absl::ascii_isascii(c); }

// Reads one line as a series of LABEL NUMBER UNIT, of which only the number is necessary.
class LineScanner {
 public:
  explicit LineScanner(string_view line) : rest_(line) {}

  bool AtEnd() {
    Skip(" \t,:=|/()[]\"");
    return rest_.empty();
  }

  absl::StatusOr<Reading> Next() {
    Reading reading;
    while (!AtEnd()) {
      if (TakeNothingInRange()) return reading;
      if (!IsWordStart(rest_[0])) return Measure(std::move(reading));
      AddToLabel(TakeWord(), reading);
      Skip(".");
    }
    return Invalid("there is no number");
  }

 private:
  void Skip(string_view characters) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(characters), rest_.size()));
  }

  string_view Take(size_t size) {
    const string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  string_view PeekWord() const {
    if (rest_.empty() || !IsWordStart(rest_[0])) return {};
    const auto* end = std::find_if_not(rest_.begin(), rest_.end(), [](char c) {
      return IsWordStart(c) || absl::ascii_isdigit(c) || c == '-';
    });
    return rest_.substr(0, end - rest_.begin());
  }

  string_view TakeWord() { return Take(PeekWord().size()); }

  bool TakeNothingInRange() {
    constexpr string_view kPhrase = "out of range";
    size_t size = absl::StartsWithIgnoreCase(rest_, kPhrase) ? kPhrase.size() : 0;
    if (IsOneOf(PeekWord(), {"nan", "none", "null", "inf", "timeout"})) size = PeekWord().size();
    if (size == 0) return false;
    Take(size);
    Skip(" \t.!");
    if (UnitCm(PeekWord())) TakeWord();
    return true;
  }

  // A unit may come first, as in "Distance (cm): 42", "Distance in cm: 42" and "distance_mm=420".
  static void AddToLabel(string_view word, Reading& reading) {
    const auto [stem, suffix] =
        std::pair<string_view, string_view>(absl::StrSplit(word, absl::MaxSplits('_', 1)));
    if (MeansDistance(stem) && UnitCm(suffix)) {
      reading.label.emplace_back(stem);
      reading.unit_cm = UnitCm(suffix);
    } else if (!reading.label.empty() && UnitCm(word)) {
      reading.unit_cm = UnitCm(word);
    } else {
      reading.label.emplace_back(word);
    }
  }

  size_t EndOfDigits(size_t from) const {
    return std::min(rest_.find_first_not_of("0123456789", from), rest_.size());
  }

  string_view TakeNumber() {
    const auto is = [&](size_t at, string_view any) {
      return at < rest_.size() && absl::StrContains(any, rest_[at]);
    };
    size_t end = EndOfDigits(is(0, "+-") ? 1 : 0);
    if (is(end, ".") || (is(end, ",") && EndOfDigits(end + 1) > end + 1)) {
      end = EndOfDigits(end + 1);
    }
    if (const size_t exponent = end + (is(end + 1, "+-") ? 2 : 1);
        is(end, "eE") && EndOfDigits(exponent) > exponent) {
      end = EndOfDigits(exponent);
    }
    return Take(end);
  }

  absl::Status TakeUnit(Reading& reading) {
    const bool attached = !PeekWord().empty();
    Skip(" \t([");
    const string_view word = PeekWord();
    if (const std::optional<double> unit = UnitCm(word)) {
      if (reading.unit_cm.value_or(*unit) != *unit) return Invalid("it has two units");
      reading.unit_cm = unit;
      TakeWord();
      Skip(".");
    } else if (attached || IsOneOf(word, {"ft", "feet", "foot", "dm", "km", "us", "µs", "ms"})) {
      return Invalid(Quoted(word), " is not mm, cm, m or in");
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Reading> Measure(Reading reading) {
    const string_view written = TakeNumber();
    double number = 0;
    if (!absl::SimpleAtod(absl::StrReplaceAll(written, {{",", "."}}), &number) ||
        !std::isfinite(number)) {
      return Invalid("that is not a number");
    }
    reading.number = number;
    RETURN_IF_ERROR(TakeUnit(reading));
    const size_t comma = written.find(',');
    if (comma != string_view::npos && written.size() - comma == 4 && std::abs(number) >= 1 &&
        reading.unit_cm != kMetreCm) {
      return Invalid("the comma in ", Quoted(written), " may mark decimals or thousands");
    }
    return reading;
  }

  string_view rest_;
};

// Arduino's Ping example gives each distance twice. That is one reading, in the finer unit.
absl::Status MergeUnits(Reading& first, const Reading& second) {
  const double coarser = std::max(*first.unit_cm, *second.unit_cm);
  const double a = *first.number * *first.unit_cm;
  const double b = *second.number * *second.unit_cm;
  // Both are cut to whole numbers, and the example's two divisors differ by half a percent.
  if (std::abs(a - b) > std::min(coarser, 2.54) + 1 + 0.02 * std::abs(a)) {
    return Invalid("its two distances differ");
  }
  if (*second.unit_cm < coarser) first = {first.label, second.number, second.unit_cm};
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Reading>> ParseLine(string_view line) {
  std::vector<Reading> readings;
  for (LineScanner scanner(line); !scanner.AtEnd();) {
    ASSIGN_OR_RETURN(Reading reading, scanner.Next());
    Reading* last = readings.empty() ? nullptr : &readings.back();
    if (last != nullptr && (reading.label.empty() || reading.label == last->label) &&
        reading.number && last->number && reading.unit_cm && last->unit_cm &&
        reading.unit_cm != last->unit_cm) {
      RETURN_IF_ERROR(MergeUnits(*last, reading));
    } else if (last != nullptr && reading.label.empty()) {
      return Invalid("any of its numbers could be the distance");
    } else {
      readings.push_back(std::move(reading));
    }
  }
  return readings;
}

}  // namespace

bool IsText(string_view bytes) {
  return std::none_of(bytes.begin(), bytes.end(),
                      [](char c) { return absl::ascii_iscntrl(c) && !absl::ascii_isspace(c); });
}

std::optional<double> UnitCm(string_view word) {
  const std::string lower = absl::AsciiStrToLower(word);
  const string_view one = lower.size() > 3 ? absl::StripSuffix(lower, "s") : string_view(lower);
  if (IsOneOf(one, {"mm", "millimeter", "millimetre"})) return 0.1;
  if (IsOneOf(one, {"cm", "centimeter", "centimetre"})) return 1;
  if (IsOneOf(one, {"m", "meter", "metre"})) return kMetreCm;
  if (IsOneOf(word, {"in", "inch", "inches"})) return 2.54;
  return std::nullopt;
}

bool MeansDistance(string_view word) {
  return IsOneOf(word, {"distance", "dist", "ping", "range"});
}

std::vector<absl::StatusOr<Reading>> ParseText(string_view text) {
  if (!IsText(text)) return {Invalid("it is not text")};
  std::vector<absl::StatusOr<Reading>> all;
  for (const string_view line : absl::StrSplit(text, absl::ByAnyChar("\r\n;"))) {
    if (const auto readings = ParseLine(line); readings.ok()) {
      all.insert(all.end(), readings->begin(), readings->end());
    } else {
      all.emplace_back(readings.status());
    }
  }
  if (all.empty()) return {Invalid("it is empty")};
  return all;
}

absl::StatusOr<Reading> ParseOneReading(string_view text) {
  const auto readings = ParseText(text);
  if (readings.size() != 1) return Invalid("there is more than one reading");
  return readings[0];
}

}  // namespace temblor::gateway
