#include <algorithm>

#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/characters.h"
#include "sensor-gateway/formats/field_scanner.h"
#include "sensor-gateway/formats/placeholders.h"
#include "sensor-gateway/formats/vocabulary.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {

absl::Status FieldScanner::TakeToken(string_view gap) {
  if (const string_view mark = MarkInRow(gap); !mark.empty()) {
    cell_start_ = fields_.size();
    return Invalid(Quoted(mark), " may stand in the place of a number");
  }
  if (StartsWithNumber(rest_)) return TakeDigits(gap);
  if (vocabulary_ != nullptr && TakeVocabulary(gap)) return absl::OkStatus();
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

// The unit of "Humidity (%): 45" or of "t=70 unit=F", or a word that is itself the reading.
bool FieldScanner::TakeVocabulary(string_view gap) {
  const string_view unit = next_.label.empty() ? "" : vocabulary_->UnitAt(rest_);
  if (!unit.empty() && !closed_ && HasAny(gap, "([")) {
    next_.label_unit = std::string(Take(unit.size()));
    return true;
  }
  if (!unit.empty() && IsOneOf(next_.label.back(), {"unit", "units"}) && !fields_.empty() &&
      fields_.back().unit.empty()) {
    fields_.back().unit = std::string(Take(unit.size()));
    StartField();
    return true;
  }
  const string_view word = vocabulary_->ReadingAt(rest_);
  const string_view after = After(rest_.substr(word.size()), " ");
  if (word.empty() || IsAt(after, 0, ":=")) return false;
  // The "Low" of "Low battery: 3" begins a label.
  const bool labelled = closed_ || (!next_.label.empty() && vocabulary_->IsLabel(next_.label[0]));
  if (!labelled && !FirstWord(after).empty() && vocabulary_->ReadingAt(after).empty()) return false;
  next_.written = std::string(Take(word.size()));
  next_.state = !MeansNoValue(word);
  if (next_.state) {
    next_.fault = absl::StrCat(Quoted(word), " is no number");
  } else {
    next_.unit = std::string(TakeValueUnit());
  }
  AddField();
  return true;
}

void FieldScanner::TakeFlag() { Take(FlagValue(rest_).end() - rest_.begin()); }

// A unit may come first, as in "Distance (cm): 42" and "Distance in cm: 42".
void FieldScanner::TakeLabelWord(string_view gap) {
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

void FieldScanner::TakePlaceholder() {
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
string_view FieldScanner::FailedValue() const {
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

}  // namespace temblor::gateway
