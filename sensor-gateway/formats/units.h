// The units that a value may come in.
#pragma once

#include <optional>

#include "engine/core/status.h"

namespace temblor::gateway {

// The longest known unit that `text` begins with, as a word of its own.
string_view KnownUnitAt(string_view text);
bool IsKnownUnit(string_view word);

// Whether `text` begins with exactly `unit`, which need not be known, as a word of its own.
bool StartsWithUnit(string_view text, string_view unit);

// Nothing unless the two are spelt the same, or are known and measure the same thing.
std::optional<double> Convert(double number, string_view from, string_view to);

bool SameUnit(string_view a, string_view b);

}  // namespace temblor::gateway
