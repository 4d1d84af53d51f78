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

}  // namespace

absl::StatusOr<Scale> Scale::FromScala(string_view text) {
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
  return Scale(std::move(intervals));
}

}  // namespace temblor
