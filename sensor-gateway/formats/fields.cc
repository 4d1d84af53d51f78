#include "sensor-gateway/formats/fields.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"

namespace temblor::gateway {
namespace {

constexpr string_view kDigits = "0123456789";
constexpr size_t kMostLabelsAdvised = 6;

bool IsWordStart(char c) { return absl::ascii_isalpha(c) || c == '_' || !absl::ascii_isascii(c); }

bool HasAny(string_view text, string_view characters) {
  return text.find_first_of(characters) != string_view::npos;
}

bool IsAt(string_view text, size_t at, string_view characters) {
  return at < text.size() && absl::StrContains(characters, text[at]);
}

string_view After(string_view text, string_view characters) {
  return text.substr(std::min(text.find_first_not_of(characters), text.size()));
}

size_t EndOfDigits(string_view text, size_t from) {
  return std::min(text.find_first_not_of(kDigits, from), text.size());
}

string_view FirstWord(string_view text) {
  if (text.empty() || !IsWordStart(text[0])) return {};
  const auto* end = std::find_if_not(text.begin(), text.end(), [](char c) {
    return IsWordStart(c) || absl::ascii_isdigit(c) || c == '-';
  });
  return text.substr(0, end - text.begin());
}

bool StartsWithNumber(string_view text) {
  const size_t sign = IsAt(text, 0, "+-") ? 1 : 0;
  return IsAt(text, sign + (IsAt(text, sign, ".") ? 1 : 0), kDigits);
}

// The start of `text`, if that is one of `phrases`.
string_view PhraseAt(string_view text, std::initializer_list<string_view> phrases) {
  for (const string_view phrase : phrases) {
    const string_view start = text.substr(0, phrase.size());
    if (absl::EqualsIgnoreCase(absl::StrReplaceAll(start, {{"-", " "}, {"_", " "}}), phrase)) {
      return text.substr(0, phrase.size() + (IsAt(text, phrase.size(), "sS") ? 1 : 0));
    }
  }
  return {};
}

// Sketches print these in place of a number, and also after one that is past their own threshold.
string_view CommentPhrase(string_view text) {
  return PhraseAt(text, {"no object", "no obstacle", "no presence", "no detection",
                         "nothing detected", "nothing in range", "too far"});
}

// The words that `text` begins with, if they say that nothing was there to measure.
string_view OutOfRangePhrase(string_view text) {
  const string_view phrase = PhraseAt(text, {"out of range", "no echo", "no target"});
  return phrase.empty() ? CommentPhrase(text) : phrase;
}

// The words that `text` begins with, if they stand in the place of a number.
string_view Placeholder(string_view text) {
  string_view words = FirstWord(text);
  if (!IsOneOf(words, {"nan", "none", "null", "inf", "ovf", "timeout"})) {
    words = OutOfRangePhrase(text);
  }
  // "Timeout: 500" is a label.
  const string_view rest = text.substr(words.size());
  return IsAt(rest, 0, ":=") && StartsWithNumber(After(rest, ":= ")) ? string_view() : words;
}

bool StartsWithValue(string_view text) {
  return StartsWithNumber(text) || !Placeholder(text).empty();
}

bool IsRangeUnit(string_view word) { return UnitCm(word) || IsOtherRangeUnit(word); }

// Short enough to be labels as well, so that their place must tell.
bool IsOtherUnit(string_view word) {
  return absl::StartsWith(word, "°") || IsOneOf(word, {"c", "f", "deg", "degrees", "v", "mv", "ma",
                                                       "s", "hz", "db", "dbm", "hpa", "lux"});
}

class FieldScanner {
 public:
  FieldScanner(string_view line, bool decimal_commas, bool empty_cells)
      : line_(line), rest_(line), decimal_commas_(decimal_commas), empty_cells_(empty_cells) {}

  absl::StatusOr<std::vector<Field>> Scan() && {
    for (string_view gap = TakeGap(); !rest_.empty(); gap = TakeGap()) {
      if (EndsClause(gap)) EndClause();
      closed_ = closed_ || HasAny(gap, ":=");
      if (StartsWithNumber(rest_)) {
        RETURN_IF_ERROR(TakeDigits(gap));
      } else if (!Placeholder(rest_).empty()) {
        TakePlaceholder();
      } else if (const string_view failure = FailedCell(); !failure.empty()) {
        fields_.push_back({.written = std::string(Take(failure.size()))});
      } else if (IsWordStart(rest_[0])) {
        TakeLabelWord(gap);
      } else {
        return Invalid("it has a stray ", Quoted(rest_.substr(0, 1)));
      }
    }
    EndClause();
    if (fields_.empty()) {
      return Invalid("there is no number",
                     HasAny(line_, kDigits) ? " that stands apart from a word" : "");
    }
    return std::move(fields_);
  }

 private:
  string_view Take(size_t size) {
    const string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // Only what people print between words. Anything else may be a damaged digit.
  string_view TakeGap() {
    size_t end = 0;
    // The dot of "Dist.42" ends a word.
    if (rest_.size() < line_.size() && IsWordStart(line_[line_.size() - rest_.size() - 1])) {
      end = rest_.size() - After(rest_, ".").size();
    }
    while (IsAt(rest_, end, " \t,;:=|/()[]\"#@*!>.-") && !StartsWithNumber(rest_.substr(end))) {
      ++end;
    }
    return Take(end);
  }

  // Whether the words so far are no part of the next label.
  bool EndsClause(string_view gap) const {
    if (StartsWithNumber(rest_)) return false;
    if (absl::StrContains(gap, "..")) return true;
    if (StartsWithValue(rest_)) return false;
    return HasAny(gap, ";") || (HasAny(gap, ",\t|") && (!fields_.empty() || has_key_ || closed_));
  }

  void EndClause() {
    if (!fields_.empty()) {
      Field& last = fields_.back();
      std::span<const std::string> words = next_.label;
      if (may_be_unit_ && !words.empty()) {
        last.unit = words[0];
        words = words.subspan(1);
      }
      if (runs_on_ && last.remark.empty()) last.in_sentence = words.size() > 1;
      last.remark.insert(last.remark.end(), words.begin(), words.end());
    }
    StartField();
  }

  void StartField() {
    next_ = {};
    closed_ = has_key_ = runs_on_ = may_be_unit_ = false;
  }

  // A unit may come first, as in "Distance (cm): 42" and "Distance in cm: 42".
  void TakeLabelWord(string_view gap) {
    const string_view word = Take(FirstWord(rest_).size());
    std::vector<std::string>& label = next_.label;
    has_key_ = has_key_ || closed_;
    closed_ = false;
    if (label.empty() && !fields_.empty()) {
      if (IsOneOf(word, {"ok"}) && !StartsWithValue(After(rest_, " :="))) return;
      runs_on_ = !HasAny(gap, ",;:|\t");
      may_be_unit_ = runs_on_ && fields_.back().number && fields_.back().unit.empty();
    }
    // "Starting in 3" has no inches.
    const bool unit = IsOneOf(word, {"in"})
                          ? IsAt(After(rest_, " "), 0, ")]:=")
                          : IsRangeUnit(word) || (IsOtherUnit(word) && HasAny(gap, "(["));
    if (label.empty() || !unit) {
      label.emplace_back(word);
      return;
    }
    if (label.size() > 1 && IsOneOf(label.back(), {"in"})) label.pop_back();
    next_.label_unit = std::string(word);
  }

  void TakePlaceholder() {
    next_.out_of_range = !OutOfRangePhrase(rest_).empty();
    next_.may_be_comment = !CommentPhrase(rest_).empty();
    next_.written = std::string(Take(Placeholder(rest_).size()));
    if (const string_view unit = After(rest_, " \t.!"); UnitCm(FirstWord(unit))) {
      rest_ = unit.substr(FirstWord(unit).size());
    }
    Field* last = fields_.empty() ? nullptr : &fields_.back();
    // In a row of bare numbers, "out of range" is one of the row.
    const bool about_last =
        last != nullptr && last->number && next_.label.empty() &&
        (IsOneOf(next_.written, {"timeout"}) || (next_.out_of_range && !last->label.empty()) ||
         (next_.may_be_comment && !last->unit.empty()));
    if (!about_last) {
      fields_.push_back(std::move(next_));
    } else if (!next_.may_be_comment) {
      // "65535 TIMEOUT" and "Distance: 3 cm, out of range" take back the number.
      last->number.reset();
    }
    StartField();
  }

  // The "ERR" of "15,ERR,7" keeps a number's position, or the next would be read in its place.
  string_view FailedCell() const {
    const bool in_bare_row =
        empty_cells_ && next_.label.empty() &&
        (fields_.empty() || (fields_.back().label.empty() && fields_.back().unit.empty()));
    const string_view word =
        absl::StartsWithIgnoreCase(rest_, "n/a") ? rest_.substr(0, 3) : FirstWord(rest_);
    return in_bare_row && !IsAt(rest_, word.size(), ":=") &&
                   IsOneOf(word, {"err", "error", "fail", "failed", "invalid", "na", "n/a"})
               ? word
               : string_view();
  }

  // Whether the digits number a sensor: "Sensor 1: 60", "2=60", "Sensor #1 60", "Sensor 1 dist 60".
  bool AtIndex(string_view gap) const {
    const size_t digits = EndOfDigits(rest_, 0);
    const string_view after = After(rest_.substr(digits), " ");
    if (closed_ || digits == 0 || digits > 2 || After(after, ":= ").empty()) return false;
    if (absl::EndsWith(gap, "#") || IsAt(after, 0, "=")) return true;
    if (IsAt(after, 0, ":")) return !next_.label.empty() || !IsAt(after, 1, kDigits);
    const string_view word = FirstWord(After(after, " \t,-"));
    return digits == 1 && IsAt(rest_, 1, " \t,-") && !next_.label.empty() &&
           IsOneOf(next_.label.back(), {"sensor"}) && !word.empty() && !IsRangeUnit(word);
  }

  string_view TakeNumber(string_view gap) {
    size_t end = EndOfDigits(rest_, IsAt(rest_, 0, "+-") ? 1 : 0);
    const size_t decimals = EndOfDigits(rest_, end + 1);
    // Commas that separate, as in "1,2,3" and "1,2.5", do not also mark decimals.
    const bool listed = absl::EndsWith(gap, ",") ||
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

  string_view TakeUnit() {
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
    rest_ = start;
    return Take(size);
  }

  absl::Status TakeDigits(string_view gap) {
    if (AtIndex(gap)) {
      next_.label.emplace_back(Take(EndOfDigits(rest_, 0)));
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
    if (empty_cells_ && next_.label.empty()) {
      const auto separators =
          std::count_if(gap.begin(), gap.end(), [](char c) { return c == ',' || c == ';'; });
      for (auto i = separators; i > (fields_.empty() ? 0 : 1); --i) fields_.emplace_back();
    }
    next_.written = std::string(TakeNumber(gap));
    double number = 0;
    if (!absl::SimpleAtod(absl::StrReplaceAll(next_.written, {{",", "."}}), &number) ||
        !std::isfinite(number)) {
      return Invalid("that is not a number");
    }
    next_.number = number;
    next_.unit = std::string(TakeUnit());
    fields_.push_back(std::move(next_));
    StartField();
    return absl::OkStatus();
  }

  const string_view line_;
  string_view rest_;
  const bool decimal_commas_;
  const bool empty_cells_;  // Whether "1,,3" has three fields.
  std::vector<Field> fields_;
  Field next_;
  bool closed_ = false;       // A ":" or "=" has come since the last word.
  bool has_key_ = false;      // One has come between words, as in "Status: good".
  bool runs_on_ = false;      // No punctuation stands between the last number and the words.
  bool may_be_unit_ = false;  // The first word is the last number's unit, unless it labels another.
};

std::string ListLabels(std::span<const Field> fields) {
  std::vector<std::string> labels;
  for (const Field& field : fields) {
    if (field.label.empty() || labels.size() == kMostLabelsAdvised) continue;
    labels.push_back(Quoted(absl::StrJoin(field.label, " ")));
  }
  return absl::StrJoin(labels, " or ");
}

}  // namespace

bool IsText(string_view bytes) {
  return std::none_of(bytes.begin(), bytes.end(),
                      [](char c) { return absl::ascii_iscntrl(c) && !absl::ascii_isspace(c); });
}

bool IsOneOf(string_view word, std::initializer_list<string_view> choices) {
  return std::any_of(choices.begin(), choices.end(),
                     [&](string_view choice) { return absl::EqualsIgnoreCase(word, choice); });
}

std::optional<double> UnitCm(string_view word) {
  const std::string lower = absl::AsciiStrToLower(word);
  const string_view one = lower.size() > 3 ? absl::StripSuffix(lower, "s") : string_view(lower);
  if (IsOneOf(one, {"mm", "millimeter", "millimetre"})) return 0.1;
  if (IsOneOf(one, {"cm", "centimeter", "centimetre"})) return 1;
  if (IsOneOf(one, {"m", "meter", "metre"})) return 100;
  if (IsOneOf(word, {"in", "inch", "inches"})) return 2.54;
  return std::nullopt;
}

bool IsOtherRangeUnit(string_view word) {
  return IsOneOf(word, {"ft", "feet", "foot", "yd", "yards", "dm", "km", "us", "µs", "μs", "ms",
                        "microseconds"});
}

bool SameLabel(std::span<const std::string> a, std::span<const std::string> b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), SameName);
}

absl::StatusOr<std::vector<Field>> SplitFields(string_view line, const Selector& selector) {
  // Spaces that do not break, a typeset minus, and the colon of Chinese and Japanese.
  const std::string plain = absl::StrReplaceAll(
      line, {{"\u00a0", " "}, {"\u202f", " "}, {"\u2212", "-"}, {"\uff1a", ":"}});
  const bool by_position = selector.position > 0;
  ASSIGN_OR_RETURN(std::vector<Field> fields, FieldScanner(plain, true, by_position).Scan());
  if (!by_position) return fields;
  if (fields.size() == 1) {
    if (selector.position == 1 && !fields[0].unit.empty()) return fields;
    return FieldScanner(plain, false, true).Scan();
  }
  for (const Field& field : fields) {
    if (field.HasDecimalComma() && field.unit.empty() && !HasAny(line, ";\t")) {
      return Invalid("the comma in ", Quoted(field.written),
                     " may mark decimals or separate two fields: print \";\" between fields");
    }
  }
  return fields;
}

absl::StatusOr<std::vector<Field>> PickFields(std::span<const Field> fields,
                                              const Selector& selector) {
  if (fields.size() == 1 && fields[0].label.empty() && !fields[0].number) {
    return std::vector{fields[0]};
  }
  std::vector<Field> picked(fields.begin(), fields.end());
  if (!selector.label.empty()) {
    // Read as a line is, so that "Distance (mm):" may be copied from one.
    const auto example = SplitFields(absl::StrCat(absl::StripSuffix(selector.label, ":"), ": 0"));
    picked.clear();
    bool wanted = false;
    for (const Field& field : fields) {
      if (!field.label.empty())
        wanted = example.ok() && SameLabel(field.label, (*example)[0].label);
      if (wanted || (selector.position > 0 && !picked.empty())) picked.push_back(field);
    }
    if (picked.empty()) {
      const std::string others = ListLabels(fields);
      return absl::NotFoundError(absl::StrCat("no number in it has the label ",
                                              Quoted(selector.label),
                                              others.empty() ? "" : ", only ", others));
    }
  }
  if (selector.position == 0) return picked;
  if (std::cmp_greater(selector.position, picked.size())) {
    return Invalid("it has ", Counted(picked.size(), "number"), ", and the sensor's field is ",
                   selector.position);
  }
  return std::vector{picked[selector.position - 1]};
}

std::string AdviseSelector(std::span<const Field> fields) {
  for (auto field = fields.begin(); field != fields.end(); ++field) {
    const auto same = [&](const Field& other) { return SameLabel(field->label, other.label); };
    const bool maybe_two = field->HasDecimalComma() && field->unit.empty();
    if (field->label.empty() || maybe_two || std::any_of(fields.begin(), field, same)) {
      return "set the sensor's field to its position in the line, from 1";
    }
  }
  return absl::StrCat("set the sensor's label to ", ListLabels(fields));
}

}  // namespace temblor::gateway
