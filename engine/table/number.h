// Numbers as people and spreadsheets write them.
#pragma once

#include <optional>

#include "engine/core/status.h"

namespace temblor::tabular {

struct WrittenNumber {
  double value = 0;       // If `in_doubt`, with `mark` before its decimals.
  char mark = 0;          // The decimal mark that it has or implies: '.' for 1.5 and for 1,000,000.
  bool in_doubt = false;  // The mark could as well part thousands, as in 1,500.
  bool starred = false;   // It has a footnote's mark.
  string_view unit;       // Or its currency.

  // Nothing if it cannot be written so.
  std::optional<double> With(char decimal_mark) const;
};

// A finite number, perhaps with thousands marks, a unit or a currency.
std::optional<WrittenNumber> ParseNumber(string_view cell);

// A finite number and nothing else, with a decimal point or a decimal comma. Layouts and links are
// read again on replay, so what this accepts must keep its value.
std::optional<double> PlainNumber(string_view cell);

// A PlainNumber, or else one whose marks can mean only one thing, such as 1,250.5 or (2).
std::optional<double> BareNumber(string_view cell);

// Whether `mark` could as well part thousands as start decimals, as in 1,500.
bool MayGroupThousands(string_view cell, char mark);

}  // namespace temblor::tabular
