#include "sensor-gateway/formats/fields.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

constexpr string_view kDigits = "0123456789";
constexpr string_view kSeparators = ",;|\t";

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

// The words that `text` begins with, if they could stand in the place of a number.
string_view NoNumberPhrase(string_view text) {
  const string_view word = FirstWord(text);
  return IsOneOf(word, {"nan", "none", "null", "inf", "ovf", "timeout"}) ? word
                                                                         : OutOfRangePhrase(text);
}

// What such words are set to, as in "timeout: no".
string_view FlagValue(string_view text) {
  const string_view phrase = NoNumberPhrase(text);
  const string_view rest = After(text.substr(phrase.size()), " ");
  if (phrase.empty() || !IsAt(rest, 0, ":=")) return {};
  const string_view value = After(rest, ":= ");
  return StartsWithNumber(value) ? value.substr(0, EndOfDigits(value, 1)) : FirstWord(value);
}

bool IsLoweredFlag(string_view text) {
  return IsOneOf(FlagValue(text), {"no", "false", "none", "off", "n"});
}

// The words that `text` begins with, if they do stand in the place of a number.
string_view Placeholder(string_view text) {
  // "Timeout: 500" is a label.
  const bool label =
      !FlagValue(text).empty() && FirstWord(FlagValue(text)).empty() && FlagValue(text) != "1";
  return label || IsLoweredFlag(text) ? string_view() : NoNumberPhrase(text);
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
  FieldScanner(string_view line, const Selector& selector, bool decimal_commas)
      : line_(line),
        rest_(line),
        wanted_label_(selector.label),
        decimal_commas_(decimal_commas),
        by_position_(selector.position > 0) {}

  absl::StatusOr<std::vector<Field>> Scan() && {
    do {
      const string_view gap = TakeGap();
      CrossGap(gap);
      if (rest_.empty()) break;
      if (const absl::Status status = TakeToken(gap); !status.ok()) SkipCell(status.message());
    } while (!rest_.empty());
    if (by_position_ && cell_start_ > 0 && !next_.label.empty()) EndCell();
    EndClause();
    if (std::all_of(fields_.begin(), fields_.end(), [](const Field& field) {
          return field.written.empty() && field.fault.empty();
        })) {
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

  void CrossGap(string_view gap) {
    const string_view head = gap.substr(0, gap.find_first_of(",;|"));
    if (const size_t colon = head.find_first_of(":="); colon < gap.size() && !next_.label.empty()) {
      closed_ = true;
      if (key_size_ == 0) key_size_ = next_.label.size();
      const std::string value = absl::StrReplaceAll(head.substr(colon), {{"-->", ""}, {"->", ""}});
      if (absl::StrContains(value, "--") || absl::StrContains(value, " -")) {
        next_.written = "-";
        AddField();
      }
    }
    const size_t separators = CountSeparators(gap);
    if (by_position_ && separators > 0) {
      EndCell();
      if (!rest_.empty()) fields_.resize(fields_.size() + separators - 1);
    } else if (EndsClause(gap, separators > 0)) {
      EndClause();
    }
    if (separators > 0) cell_start_ = fields_.size();
    if (HasAny(gap, ";")) ++clause_;
    closed_ = closed_ || HasAny(gap.substr(gap.find_last_of(",;|") + 1), ":=");
  }

  // A tab beside another separator, or between a key and its value, is only spacing.
  size_t CountSeparators(string_view gap) const {
    const size_t tabs = std::count(gap.begin(), gap.end(), '\t');
    const size_t all = std::count_if(gap.begin(), gap.end(),
                                     [](char c) { return absl::StrContains(kSeparators, c); });
    return all > tabs || (closed_ && key_size_ > 0) ? all - tabs : tabs;
  }

  // Whether the words so far are no part of the next label.
  bool EndsClause(string_view gap, bool separated) const {
    if (HasAny(gap, ";") && key_size_ > 0) return true;
    if (StartsWithNumber(rest_)) return false;
    if (absl::StrContains(gap, "..")) return !closed_;
    if (StartsWithValue(rest_)) return false;
    return HasAny(gap, ";") || (separated && (!fields_.empty() || key_size_ > 0));
  }

  void EndClause() {
    std::span<const std::string> words = next_.label;
    if (key_size_ > 0) {
      AddKeyWithoutNumber();
      fields_.back().remark = next_.label;
    } else if (!fields_.empty() && (fields_.back().clause == clause_ || words.size() > 1)) {
      Field& last = fields_.back();
      if (may_be_unit_ && !words.empty()) {
        last.unit = words[0];
        words = words.subspan(1);
      }
      if (runs_on_ && last.remark.empty()) last.in_sentence = words.size() > 1;
      last.remark.insert(last.remark.end(), words.begin(), words.end());
    }
    StartField();
  }

  // Whatever is in a cell, it holds a position.
  void EndCell() {
    Field cell{.label = next_.label, .clause = clause_};
    if (!cell.label.empty()) {
      cell.fault = absl::StrCat("the sensor's field holds ", Quoted(absl::StrJoin(cell.label, " ")),
                                ", which is no number");
    }
    EndClause();
    if (fields_.size() == cell_start_) fields_.push_back(std::move(cell));
  }

  void AddKeyWithoutNumber() {
    Field key{.label = next_.label, .keyed = true, .clause = clause_};
    key.label.resize(std::min(key_size_, key.label.size()));
    key.fault = absl::StrCat("there is no number after ", Quoted(absl::StrJoin(key.label, " ")));
    fields_.push_back(std::move(key));
  }

  void AddField() {
    next_.keyed = closed_;
    next_.clause = clause_;
    const std::vector<std::string>& label = next_.label;
    next_.nested = closed_ && key_size_ > 0 && key_size_ < label.size() &&
                   !std::all_of(label.begin() + key_size_, label.end(), MeansDistance);
    if (next_.nested) {
      AddKeyWithoutNumber();
      absl::StrAppend(&fields_.back().fault, ". If ", Quoted(absl::StrJoin(label, " ")),
                      " is all one label, set the sensor's label to that");
    }
    fields_.push_back(std::move(next_));
    StartField();
  }

  void StartField() {
    next_ = {};
    key_size_ = 0;
    closed_ = runs_on_ = may_be_unit_ = false;
  }

  // Gives up the field in hand. What follows its cell may be found by label, but not by position.
  void SkipCell(string_view why) {
    const bool follows_number = fields_.size() > cell_start_ && key_size_ == 0 &&
                                next_.label.size() <= (may_be_unit_ ? 1 : 0);
    if (!follows_number) {
      if (key_size_ > 0) next_.label.resize(std::min(key_size_, next_.label.size()));
      AddField();
    }
    Field& field = fields_.back();
    field.number.reset();
    field.unit.clear();
    field.fault = std::string(why);
    field.garbled = true;
    StartField();
    Take(by_position_ ? rest_.size() : rest_.find_first_of(kSeparators));
  }

  // The "--" of "15 -- 60" may be a failed number, or only a rule between two.
  string_view MarkInRow(string_view gap) const {
    if (!by_position_ || !next_.label.empty() || HasAny(gap, kSeparators)) return {};
    std::vector<string_view> pieces = absl::StrSplit(gap, ' ');
    pieces.pop_back();
    if (!fields_.empty() && !pieces.empty()) pieces.erase(pieces.begin());
    const auto mark = std::find_if(pieces.begin(), pieces.end(), [](string_view piece) {
      return !piece.empty() && After(piece, "-*#.!").empty();
    });
    return mark == pieces.end() ? string_view() : *mark;
  }

  absl::Status TakeToken(string_view gap) {
    if (const string_view mark = MarkInRow(gap); !mark.empty()) {
      cell_start_ = fields_.size();
      return Invalid(Quoted(mark), " may stand in the place of a number");
    }
    if (StartsWithNumber(rest_)) return TakeDigits(gap);
    if (IsLoweredFlag(rest_)) {
      TakeFlag();
      EndClause();
    } else if (!Placeholder(rest_).empty()) {
      TakePlaceholder();
    } else if (const string_view failure = FailedValue(); !failure.empty()) {
      next_.written = std::string(Take(failure.size()));
      AddField();
    } else if (IsWordStart(rest_[0])) {
      TakeLabelWord(gap);
    } else {
      return Invalid("it has a stray ", Quoted(rest_.substr(0, 1)));
    }
    return absl::OkStatus();
  }

  void TakeFlag() { Take(FlagValue(rest_).end() - rest_.begin()); }

  // A unit may come first, as in "Distance (cm): 42" and "Distance in cm: 42".
  void TakeLabelWord(string_view gap) {
    const string_view word = Take(FirstWord(rest_).size());
    std::vector<std::string>& label = next_.label;
    closed_ = false;
    if (label.empty() && !fields_.empty()) {
      const bool own_cell = by_position_ && fields_.size() == cell_start_;
      if (IsOneOf(word, {"ok"}) && !own_cell && !StartsWithValue(After(rest_, " :="))) return;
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
    next_.written = std::string(Placeholder(rest_));
    if (IsOneOf(FlagValue(rest_), {"yes", "true", "y", "1"})) {
      TakeFlag();
    } else {
      Take(next_.written.size());
    }
    if (const string_view unit = After(rest_, " \t.!"); UnitCm(FirstWord(unit))) {
      rest_ = unit.substr(FirstWord(unit).size());
    }
    Field* last = fields_.empty() ? nullptr : &fields_.back();
    // In a row of bare numbers, the words are one of the row, but for the TIMEOUT of "65535
    // TIMEOUT".
    const bool timeout = IsOneOf(next_.written, {"timeout"});
    const bool about_last =
        last != nullptr && last->number && next_.label.empty() &&
        ((next_.may_be_comment && !last->unit.empty()) ||
         (last->label.empty() ? timeout && fields_.size() > cell_start_
                              : (timeout || next_.out_of_range) && last->clause == clause_));
    if (!about_last) return AddField();
    // "65535 TIMEOUT" and "Distance: 3 cm, out of range" take back the number.
    if (!next_.may_be_comment) last->number.reset();
    StartField();
  }

  // The "ERR" of "15,ERR,7" and of "Door: ERR Stairs: 60". That of "Door: ERR 5" labels a code.
  string_view FailedValue() const {
    const string_view word =
        absl::StartsWithIgnoreCase(rest_, "n/a") ? rest_.substr(0, 3) : FirstWord(rest_);
    const string_view after = After(rest_.substr(word.size()), " ");
    if (!(MeansFailure(word) || IsOneOf(word, {"na", "n/a"})) || IsAt(after, 0, ":=")) return {};
    if (!next_.label.empty()) {
      const bool is_code = StartsWithNumber(after) && !IsAt(after, EndOfDigits(after, 0), ":=");
      return closed_ && !is_code && !IsOneOf(next_.label.back(), {"status"}) ? word : string_view();
    }
    const bool in_row =
        fields_.empty() || (fields_.back().label.empty() &&
                            (fields_.back().unit.empty() || fields_.size() == cell_start_));
    return by_position_ && in_row ? word : string_view();
  }

  // Whether the label that is asked for is the words so far and a number.
  bool WantsIndex() const {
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
  bool AtIndex(string_view gap) const {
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

  string_view TakeNumber(string_view gap) {
    size_t end = EndOfDigits(rest_, IsAt(rest_, 0, "+-") ? 1 : 0);
    const size_t decimals = EndOfDigits(rest_, end + 1);
    // Commas that separate, as in "1,2,3" and "1,2.5", do not also mark decimals.
    const bool listed = absl::EndsWith(gap, ",") ||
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
    // "69 in range" has no inches.
    if (IsOneOf(word, {"in"})) {
      const string_view phrase = PhraseAt(start, {"in range", "in front"});
      if (!phrase.empty() && After(start.substr(phrase.size()), " .!").empty())
        size = phrase.size();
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
    next_.written = std::string(TakeNumber(gap));
    double number = 0;
    if (!absl::SimpleAtod(absl::StrReplaceAll(next_.written, {{",", "."}}), &number) ||
        !std::isfinite(number)) {
      return Invalid("that is not a number");
    }
    next_.number = number;
    next_.unit = std::string(TakeUnit());
    TakeSecondOfPair();
    AddField();
    return absl::OkStatus();
  }

  // "3 of 10" and "2 to 400 cm" measure nothing.
  void TakeSecondOfPair() {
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

  const string_view line_;
  string_view rest_;
  const string_view wanted_label_;
  const bool decimal_commas_;
  const bool by_position_;  // Whether "1,,3" and "1,x,3" have three fields.
  std::vector<Field> fields_;
  size_t cell_start_ = 0;  // The fields before the last separator.
  int clause_ = 0;
  Field next_;
  size_t key_size_ = 0;       // Its label's words before the first ":" or "=", once that has come.
  bool closed_ = false;       // One has come since the last word.
  bool runs_on_ = false;      // No punctuation stands between the last number and the words.
  bool may_be_unit_ = false;  // The first word is the last number's unit, unless it labels another.
};

}  // namespace

bool IsText(string_view bytes) {
  return std::none_of(bytes.begin(), bytes.end(),
                      [](char c) { return absl::ascii_iscntrl(c) && !absl::ascii_isspace(c); });
}

absl::StatusOr<std::vector<Field>> SplitFields(string_view line, const Selector& selector) {
  // Spaces that do not break, a typeset minus, and the colon of Chinese and Japanese.
  const std::string plain = absl::StrReplaceAll(
      line, {{"\u00a0", " "}, {"\u202f", " "}, {"\u2212", "-"}, {"\uff1a", ":"}});
  ASSIGN_OR_RETURN(std::vector<Field> fields, FieldScanner(plain, selector, true).Scan());
  if (selector.position == 0) return fields;
  if (fields.size() == 1) {
    if (selector.position == 1 && !fields[0].unit.empty()) return fields;
    return FieldScanner(plain, selector, false).Scan();
  }
  for (const Field& field : fields) {
    if (field.HasDecimalComma() && field.unit.empty() &&
        !HasAny(absl::StripAsciiWhitespace(line), ";|\t")) {
      return Invalid("the comma in ", Quoted(field.written),
                     " may mark decimals or separate two fields: print \";\" between fields");
    }
  }
  return fields;
}

}  // namespace temblor::gateway
