#pragma once

#include <vector>

#include "sensor-gateway/formats/fields.h"

namespace temblor::gateway {

// The workings of SplitFields.
class FieldScanner {
 public:
  FieldScanner(string_view line, const Selector& selector, bool decimal_commas)
      : line_(line),
        rest_(line),
        wanted_label_(selector.label),
        vocabulary_(selector.vocabulary),
        decimal_commas_(decimal_commas),
        by_position_(selector.position > 0) {}

  absl::StatusOr<std::vector<Field>> Scan() &&;

 private:
  static constexpr string_view kSeparators = ",;|\t";

  // Gaps, cells and clauses, in field_scanner.cc.
  string_view Take(size_t size);
  string_view TakeGap();
  void CrossGap(string_view gap);
  size_t CountSeparators(string_view gap) const;
  bool EndsClause(string_view gap, bool separated) const;
  void EndClause();
  void EndCell();
  void AddKeyWithoutNumber();
  void AddField();
  void StartField();
  void SkipCell(string_view why);
  string_view MarkInRow(string_view gap) const;

  // Words, in field_words.cc.
  absl::Status TakeToken(string_view gap);
  void TakeFlag();
  void TakeLabelWord(string_view gap);
  void TakePlaceholder();
  string_view FailedValue() const;
  bool TakeVocabulary(string_view gap);

  // Numbers and their units, in field_numbers.cc.
  bool WantsIndex() const;
  bool AtIndex(string_view gap) const;
  string_view TakeNumber(string_view gap);
  string_view TakeValueUnit();
  string_view TakeUnit();
  absl::Status TakeDigits(string_view gap);
  void TakeSecondOfPair();

  const string_view line_;
  string_view rest_;
  const string_view wanted_label_;
  const Vocabulary* const vocabulary_;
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

}  // namespace temblor::gateway
