// The words that boards print when they have no number.
#pragma once

#include "engine/core/status.h"

namespace temblor::gateway {

// Sketches print these in place of a number, and also after one that is past their own threshold.
string_view CommentPhrase(string_view text);

// The words that `text` begins with, if they say that nothing was there to measure.
string_view OutOfRangePhrase(string_view text);

// The words that `text` begins with, if they could stand in the place of a number.
string_view NoNumberPhrase(string_view text);

// What such words are set to, as in "timeout: no".
string_view FlagValue(string_view text);

bool IsLoweredFlag(string_view text);

// The words that `text` begins with, if they do stand in the place of a number.
string_view Placeholder(string_view text);

bool StartsWithValue(string_view text);

// Whether all of `text` says that a value or a switch has no reading just now.
bool MeansNoValue(string_view text);

}  // namespace temblor::gateway
