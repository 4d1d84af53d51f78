#include "sensor-gateway/formats/field_scanner.h"

#include <algorithm>
#include <utility>

#include <absl/strings/match.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/characters.h"
#include "sensor-gateway/formats/placeholders.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {

absl::StatusOr<std::vector<Field>> FieldScanner::Scan() && {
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

string_view FieldScanner::Take(size_t size) {
  const string_view taken = rest_.substr(0, size);
  rest_.remove_prefix(taken.size());
  return taken;
}

// Only what people print between words. Anything else may be a damaged digit.
string_view FieldScanner::TakeGap() {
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

void FieldScanner::CrossGap(string_view gap) {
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
size_t FieldScanner::CountSeparators(string_view gap) const {
  const size_t tabs = std::count(gap.begin(), gap.end(), '\t');
  const size_t all = std::count_if(gap.begin(), gap.end(),
                                   [](char c) { return absl::StrContains(kSeparators, c); });
  return all > tabs || (closed_ && key_size_ > 0) ? all - tabs : tabs;
}

// Whether the words so far are no part of the next label.
bool FieldScanner::EndsClause(string_view gap, bool separated) const {
  if (HasAny(gap, ";") && key_size_ > 0) return true;
  if (StartsWithNumber(rest_)) return false;
  if (absl::StrContains(gap, "..")) return !closed_;
  if (StartsWithValue(rest_)) return false;
  return HasAny(gap, ";") || (separated && (!fields_.empty() || key_size_ > 0));
}

void FieldScanner::EndClause() {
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
void FieldScanner::EndCell() {
  Field cell{.label = next_.label, .clause = clause_};
  if (!cell.label.empty()) {
    cell.fault = absl::StrCat("the sensor's field holds ", Quoted(absl::StrJoin(cell.label, " ")),
                              ", which is no number");
  }
  EndClause();
  if (fields_.size() == cell_start_) fields_.push_back(std::move(cell));
}

void FieldScanner::AddKeyWithoutNumber() {
  Field key{.label = next_.label, .keyed = true, .clause = clause_};
  key.label.resize(std::min(key_size_, key.label.size()));
  key.fault = absl::StrCat("there is no number after ", Quoted(absl::StrJoin(key.label, " ")));
  fields_.push_back(std::move(key));
}

void FieldScanner::AddField() {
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

void FieldScanner::StartField() {
  next_ = {};
  key_size_ = 0;
  closed_ = runs_on_ = may_be_unit_ = false;
}

// Gives up the field in hand. What follows its cell may be found by label, but not by position.
void FieldScanner::SkipCell(string_view why) {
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
string_view FieldScanner::MarkInRow(string_view gap) const {
  if (!by_position_ || !next_.label.empty() || HasAny(gap, kSeparators)) return {};
  std::vector<string_view> pieces = absl::StrSplit(gap, ' ');
  pieces.pop_back();
  if (!fields_.empty() && !pieces.empty()) pieces.erase(pieces.begin());
  const auto mark = std::find_if(pieces.begin(), pieces.end(), [](string_view piece) {
    return !piece.empty() && After(piece, "-*#.!").empty();
  });
  return mark == pieces.end() ? string_view() : *mark;
}

}  // namespace temblor::gateway
