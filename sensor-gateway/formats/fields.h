// Splits a line of text into labelled numbers. What they measure is not decided here.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::gateway {

class Vocabulary;

// One number of a line, with the words around it: "Distance (mm): 420", "Air: 21.5 C OK".
struct Field {
  std::vector<std::string> label;  // The words in front of it, less any unit.
  std::string label_unit;
  bool keyed = false;   // A ":" or "=" follows the label.
  bool nested = false;  // One is also within it, so the label may be two: "Door: OOR Stairs: 60".
  std::string written;  // The number, or the words that stand in its place.
  std::optional<double> number;  // None for "nan", "timeout", "out of range" and the like.
  bool out_of_range = false;     // Those words say that nothing was there to measure.
  bool may_be_comment = false;   // They could also follow a number, as "No obstacle" does.
  bool state = false;            // They are a switch's, such as "on".
  bool after_dash = false;       // A dash stands apart before the number, and may be its sign.
  std::string unit;
  std::vector<std::string> remark;  // Words after it that label nothing.
  bool in_sentence = false;         // Several of them follow with no punctuation between.
  int clause = 0;                   // How many ";" come before it.
  // Why there is no number to be read here. It keeps its label and position all the same, so that
  // its neighbour is not taken for it.
  std::string fault;
  bool garbled = false;  // The fault hides the rest of its cell.

  bool HasDecimalComma() const { return number && written.find(',') != std::string::npos; }
};

using Fields = std::span<const Field>;

// Which of a line's numbers is wanted.
struct Selector {
  string_view label;                       // Or several, with "|" between them.
  int position = 0;                        // From 1, at the label if there is one. 0 is none.
  const Vocabulary* vocabulary = nullptr;  // For a line with more than distances.
};

// Whether there are no control characters but those of spacing.
bool IsText(string_view bytes);

// At least one field. A lone comma between digits marks decimals, unless the line will be read by
// position and has nothing else to separate its numbers. By position, each cell between
// separators has at least one field.
absl::StatusOr<std::vector<Field>> SplitFields(string_view line, const Selector& selector = {});

}  // namespace temblor::gateway
