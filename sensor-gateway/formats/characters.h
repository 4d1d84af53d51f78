// Looks at the characters of a line of text.
#pragma once

#include <initializer_list>

#include "engine/core/status.h"

namespace temblor::gateway {

inline constexpr string_view kDigits = "0123456789";

bool IsWordStart(char c);

bool HasAny(string_view text, string_view characters);

bool IsAt(string_view text, size_t at, string_view characters);

string_view After(string_view text, string_view characters);

size_t EndOfDigits(string_view text, size_t from);

string_view FirstWord(string_view text);

bool StartsWithNumber(string_view text);

// The date, the time of day or both that `text` begins with: "2026-01-05T12:30:01Z", "5.1.2026
// 12:30".
string_view TimestampAt(string_view text);

// The start of `text`, if that is one of `phrases`.
string_view PhraseAt(string_view text, std::initializer_list<string_view> phrases);

}  // namespace temblor::gateway
