// Reads the scale files of Manuel Op de Coul's Scala: a description, a count, and that many
// pitches, each on its line, with comment lines that start with "!".
#include <cmath>
#include <optional>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/math/portable.h"
#include "engine/signal/scale.h"

namespace temblor {
namespace {

constexpr int kMaxScalaPitches = 10000;
constexpr double kMaxScalaCents = 120000;

// Gives the lines that are not comments, trimmed.
class ScalaLines {
 public:
  explicit ScalaLines(string_view text) : rest_(text) {}

  std::optional<string_view> Next() {
    while (!rest_.empty()) {
      const string_view line = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
      ++number_;
      const string_view trimmed = absl::StripAsciiWhitespace(line);
      if (!absl::StartsWith(trimmed, "!")) return trimmed;
    }
    return std::nullopt;
  }

  std::optional<string_view> NextFilled() {
    std::optional<string_view> line = Next();
    while (line && line->empty()) line = Next();
    return line;
  }

  absl::Status Blame(const absl::Status& status) const {
    return Within(absl::StrCat("line ", number_), status);
  }

 private:
  string_view rest_;
  int number_ = 0;
};

// Takes what looks like a number off the front of `text`, and the spaces after it.
string_view TakeNumeral(string_view& text) {
  const string_view numeral = text.substr(0, text.find_first_not_of("+-0123456789.,"));
  text = absl::StripLeadingAsciiWhitespace(text.substr(numeral.size()));
  return numeral;
}

// As a double, because real files hold ratios of more than 64 bits.
std::optional<double> WholeNumber(string_view numeral) {
  double number = 0;
  if (numeral.find_first_of(".,") != string_view::npos) return std::nullopt;
  if (!absl::SimpleAtod(numeral, &number) || !std::isfinite(number)) return std::nullopt;
  return number;
}

// Whatever follows the pitch on its line is a remark.
absl::StatusOr<double> ReadInterval(string_view line) {
  string_view rest = line;
  const string_view numeral = TakeNumeral(rest);
  const bool divided = absl::ConsumePrefix(&rest, "/");
  double cents = 0;
  if (!divided && absl::StrContains(numeral, '.') && absl::SimpleAtod(numeral, &cents)) {
    if (std::abs(cents) <= kMaxScalaCents) return cents * (std::numbers::ln2 / 1200);
    return Invalid(Quoted(line), " is more than ", kMaxScalaCents, " cents from the root");
  }
  rest = absl::StripLeadingAsciiWhitespace(rest);
  const auto above = WholeNumber(numeral);
  const auto below = divided ? WholeNumber(TakeNumeral(rest)) : 1;
  if (!above || !below || *above <= 0 || *below <= 0 || absl::StartsWith(rest, "/")) {
    return Invalid(Quoted(line), " is not a pitch: write cents with a full stop, as in 701.955, ",
                   "or a ratio of whole numbers above zero, as in 3/2");
  }
  return portable::Log(*above) - portable::Log(*below);
}

absl::StatusOr<int> ReadPitchCount(string_view line) {
  string_view rest = line;
  const auto count = WholeNumber(TakeNumeral(rest));
  if (count && *count >= 1 && *count <= kMaxScalaPitches && !absl::StartsWith(rest, "/")) {
    return static_cast<int>(*count);
  }
  return Invalid("the line after the description must give the number of pitches, from 1 to ",
                 kMaxScalaPitches, ", not ", Quoted(line));
}

// A keyboard map has its size, the first and last MIDI note, the middle and the reference note, the
// reference frequency and the degree of the octave. Then come degrees, or "x" for a silent key.
bool IsKeyboardMap(string_view text) {
  constexpr size_t kFrequencyLine = 5;
  constexpr size_t kHeaderLines = 7;
  std::vector<double> numbers;
  ScalaLines lines(text);
  while (std::optional<string_view> line = lines.NextFilled()) {
    if (numbers.size() >= kHeaderLines && absl::StartsWithIgnoreCase(*line, "x")) *line = "0";
    const string_view numeral = TakeNumeral(*line);
    double number = 0;
    if (!absl::SimpleAtod(numeral, &number) || absl::StartsWith(*line, "/")) return false;
    if (numbers.size() != kFrequencyLine && !WholeNumber(numeral)) return false;
    numbers.push_back(number);
  }
  if (numbers.size() < kHeaderLines) return false;
  // A scale of whole harmonics is all numbers too, if its description is empty or a number. Its
  // count fits its lines.
  const auto count = static_cast<double>(numbers.size());
  const bool described = !ScalaLines(text).Next()->empty();
  if (described ? numbers[1] == count - 2 : numbers[0] == count - 1) return false;
  return numbers[1] <= numbers[2] && numbers[2] <= 127 && numbers[kFrequencyLine] > 0;
}

absl::Status KeyboardMapError() {
  return Invalid("it is a Scala keyboard map (.kbm), which has no pitches; give the scale (.scl) ",
                 "that it goes with");
}

absl::StatusOr<std::vector<double>> ReadIntervals(string_view text) {
  ScalaLines lines(text);
  lines.Next();  // The description, which may be empty.
  const auto count_line = lines.NextFilled();
  if (!count_line) return Invalid("not a Scala file: it ends before the number of pitches");
  const absl::StatusOr<int> count = ReadPitchCount(*count_line);
  RETURN_IF_ERROR(lines.Blame(count.status()));

  std::vector<double> intervals;
  while (std::ssize(intervals) < *count) {
    const auto line = lines.NextFilled();
    if (!line) return Invalid("it promises ", *count, " pitches but has ", intervals.size());
    const absl::StatusOr<double> interval = ReadInterval(*line);
    RETURN_IF_ERROR(lines.Blame(interval.status()));
    intervals.push_back(*interval);
  }
  return intervals;
}

}  // namespace

absl::StatusOr<Scale> Scale::FromScala(string_view text) {
  absl::StatusOr<std::vector<double>> intervals = ReadIntervals(text);
  if (intervals.ok()) return Scale(*std::move(intervals));
  return IsKeyboardMap(text) ? KeyboardMapError() : intervals.status();
}

absl::Status Scale::CheckNotKeyboardMap(string_view file_name, string_view text) {
  const bool is_map = absl::EndsWithIgnoreCase(file_name, ".kbm") || IsKeyboardMap(text);
  return is_map ? KeyboardMapError() : absl::OkStatus();
}

}  // namespace temblor
