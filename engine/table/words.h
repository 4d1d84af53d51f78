// What the words in cells and headers mean. All take any letter case.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::tabular {

// `words` are in lower case, with a space before and after each.
bool IsAmong(string_view word, string_view words);

// An empty cell, n/a, a spreadsheet's error and the like.
bool MeansGap(string_view cell);
// 1 for on, true or yes, and 0 for their opposites.
std::optional<double> SwitchValue(string_view cell);
// The label of a row that sums up the others.
bool MeansTotal(string_view cell);
bool IsKnownUnit(string_view word);
// The bytes of the currency's sign or code at the start of `text`, or 0.
size_t CurrencyLength(string_view text);
// From 1, by its name or the short form, in English, German, French, Spanish, Italian or Dutch.
std::optional<int> MonthNumber(string_view word);

// With ASCII for the full-width digits and marks of East Asian keyboards, if it has any.
std::optional<std::string> Narrowed(string_view cell);

// In lower case. "lastChanged (ms)" has three.
std::vector<std::string> WordsOfHeader(string_view header);

}  // namespace temblor::tabular
