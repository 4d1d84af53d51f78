#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/characters.h"
#include "sensor-gateway/formats/field_scanner.h"
#include "sensor-gateway/formats/placeholders.h"
#include "sensor-gateway/formats/vocabulary.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {

// Whether the label that is asked for is the words so far and a number.
bool FieldScanner::WantsIndex() const {
  for (const string_view label : absl::StrSplit(wanted_label_, '|')) {
    const std::vector<std::string> words =
        absl::StrSplit(label, absl::ByAnyChar(" #:="), absl::SkipEmpty());
    if (words.size() > 1 && EndOfDigits(words.back(), 0) == words.back().size() &&
        SameLabel(std::span(words).first(words.size() - 1), next_.label)) {
      return true;
    }
  }
  return false;
}

// Whether the digits number a sensor: "Sensor 1: 60", "2=60", "Sensor #1 60", "Sensor 1 dist 60".
bool FieldScanner::AtIndex(string_view gap) const {
  const size_t digits = EndOfDigits(rest_, 0);
  const string_view after = After(rest_.substr(digits), " ");
  if (closed_ || digits == 0 || digits > 2 || After(after, ":= ").empty()) return false;
  if (absl::EndsWith(gap, "#") || IsAt(after, 0, "=")) return true;
  if (IsAt(after, 0, ":")) return !next_.label.empty() || !IsAt(after, 1, kDigits);
  if (IsAt(rest_, digits, " ") && StartsWithValue(after) && WantsIndex()) return true;
  const string_view word = FirstWord(After(after, " \t,-"));
  return digits == 1 && IsAt(rest_, 1, " \t,-") && !next_.label.empty() &&
         IsOneOf(next_.label.back(), {"sensor"}) && !word.empty() && !IsRangeUnit(word);
}

string_view FieldScanner::TakeNumber(string_view gap) {
  size_t end = EndOfDigits(rest_, IsAt(rest_, 0, "+-") ? 1 : 0);
  const size_t decimals = EndOfDigits(rest_, end + 1);
  // Commas that separate, as in "1,2,3" and "1,2.5", do not also mark decimals.
  const bool listed = absl::EndsWith(gap, ",") ||
                      (vocabulary_ != nullptr && absl::EndsWith(gap, "[")) ||
                      (by_position_ && next_.label.empty() && IsAt(rest_, decimals, ",") &&
                       !IsAt(rest_, decimals + 1, " ")) ||
                      (IsAt(rest_, decimals, ",.") && IsAt(rest_, decimals + 1, kDigits));
  if (IsAt(rest_, end, ".") ||
      (IsAt(rest_, end, ",") && decimals > end + 1 && decimal_commas_ && !listed)) {
    end = decimals;
  }
  if (const size_t exponent = end + (IsAt(rest_, end + 1, "+-") ? 2 : 1);
      IsAt(rest_, end, "eE") && IsAt(rest_, exponent, kDigits)) {
    end = EndOfDigits(rest_, exponent);
  }
  return Take(end);
}

string_view FieldScanner::TakeValueUnit() {
  if (vocabulary_ == nullptr) return {};
  const string_view start = After(rest_, " \t([*");
  string_view unit = vocabulary_->UnitAt(start);
  // "W/m²" is no "W", even if it is not known.
  if (const size_t slash = FirstWord(start).size();
      unit.empty() && slash > 0 && IsAt(start, slash, "/")) {
    const string_view divisor = FirstWord(start.substr(slash + 1));
    if (!divisor.empty()) unit = start.substr(0, slash + 1 + divisor.size());
  }
  // The "V" of "21 V: 12" is a label, and "69 in range" has no inches.
  if (unit.empty() || IsOneOf(unit, {"in"}) || vocabulary_->IsLabel(unit) ||
      IsAt(After(start.substr(unit.size()), " "), 0, ":=")) {
    return {};
  }
  rest_ = start;
  return Take(unit.size());
}

string_view FieldScanner::TakeUnit() {
  if (const string_view unit = TakeValueUnit(); !unit.empty()) return unit;
  if (IsAt(rest_, 0, "\"") && std::count(line_.begin(), line_.end(), '"') == 1) {
    Take(1);
    return "in";
  }
  const string_view start = After(rest_, " \t([*");
  size_t size = IsAt(start, 0, "%") ? 1 : FirstWord(start).size();
  const string_view word = start.substr(0, size);
  const string_view after = start.substr(size);
  const bool is_key = IsAt(after, 0, ":") && StartsWithValue(After(after, ": "));
  const bool certain = start.size() == rest_.size() || word == "%";
  if (word.empty() || !(certain || (IsRangeUnit(word) && !is_key) ||
                        (IsOtherUnit(word) && !StartsWithValue(After(after, " \t:="))))) {
    return {};
  }
  if (IsAt(after, 0, "/") && IsOneOf(FirstWord(after.substr(1)), {"s", "sec", "min", "h"})) {
    size += 1 + FirstWord(after.substr(1)).size();
  }
  // "69 in range" has no inches.
  if (IsOneOf(word, {"in"})) {
    const string_view phrase = PhraseAt(start, {"in range", "in front"});
    if (!phrase.empty() && After(start.substr(phrase.size()), " .!").empty()) size = phrase.size();
  }
  rest_ = start;
  return Take(size);
}

absl::Status FieldScanner::TakeDigits(string_view gap) {
  if (AtIndex(gap)) {
    next_.label.emplace_back(Take(EndOfDigits(rest_, 0)));
    return absl::OkStatus();
  }
  if (const string_view time = TimestampAt(rest_); vocabulary_ != nullptr && !time.empty()) {
    next_.written = std::string(Take(time.size()));
    next_.fault = absl::StrCat(Quoted(time), " is a date, a time or a span, and no number");
    AddField();
    return absl::OkStatus();
  }
  if (HasAny(absl::StrReplaceAll(gap, {{"->", ""}, {"=>", ""}}), ">")) {
    if (fields_.empty() || !fields_.back().out_of_range) {
      return Invalid("a number after \">\" is a bound, and no measurement");
    }
    // "Out of range (>400 cm)" only says what the range is.
    TakeNumber(gap);
    TakeUnit();
    return absl::OkStatus();
  }
  next_.written = std::string(TakeNumber(gap));
  double number = 0;
  if (!absl::SimpleAtod(absl::StrReplaceAll(next_.written, {{",", "."}}), &number) ||
      !std::isfinite(number)) {
    return Invalid("that is not a number");
  }
  next_.number = number;
  next_.after_dash = absl::EndsWith(absl::StripTrailingAsciiWhitespace(gap), "-");
  next_.unit = std::string(TakeUnit());
  TakeSecondOfPair();
  AddField();
  return absl::OkStatus();
}

// "3 of 10" and "2 to 400 cm" measure nothing.
void FieldScanner::TakeSecondOfPair() {
  const string_view start = After(rest_, " ");
  const string_view link =
      next_.unit.empty() ? PhraseAt(start, {"of", "out of", "to"}) : PhraseAt(start, {"to"});
  const string_view second = After(start.substr(link.size()), " ");
  if (link.empty() || !IsAt(start, link.size(), " ") || !StartsWithNumber(second)) return;
  rest_ = second;
  next_.fault = absl::StrCat(Quoted(absl::StrCat(next_.written, " ", link, " ", TakeNumber(" "))),
                             " is a count or a span, and no measurement");
  TakeUnit();
  next_.number.reset();
}

}  // namespace temblor::gateway
