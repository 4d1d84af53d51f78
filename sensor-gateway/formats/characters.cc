#include "sensor-gateway/formats/characters.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>

namespace temblor::gateway {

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

string_view TimestampAt(string_view text) {
  size_t end = EndOfDigits(text, 0);
  const auto joined_by = [&](string_view marks) {
    return IsAt(text, end, marks) && IsAt(text, end + 1, kDigits);
  };
  if (end == 0) return {};
  // One dot is a decimal point, and slashes may stand between readings, unless a year follows.
  const size_t second = EndOfDigits(text, end + 1);
  const size_t third_size =
      IsAt(text, second, text.substr(end, 1)) ? EndOfDigits(text, second + 1) - second - 1 : 0;
  const bool date = (joined_by(".") && third_size > 0) ||
                    (joined_by("/") && third_size > 0 && (end == 4 || third_size == 4));
  if (!date && !joined_by("-:")) return {};
  while (joined_by("-:./T+") || (joined_by(" ") && IsAt(text, EndOfDigits(text, end + 1), ":") &&
                                 !HasAny(text.substr(0, end), ":"))) {
    end = EndOfDigits(text, end + 1);
  }
  return text.substr(0, end + (IsAt(text, end, "Z") ? 1 : 0));
}

string_view PhraseAt(string_view text, std::initializer_list<string_view> phrases) {
  for (const string_view phrase : phrases) {
    const string_view start = text.substr(0, phrase.size());
    if (absl::EqualsIgnoreCase(absl::StrReplaceAll(start, {{"-", " "}, {"_", " "}}), phrase)) {
      return text.substr(0, phrase.size() + (IsAt(text, phrase.size(), "sS") ? 1 : 0));
    }
  }
  return {};
}

}  // namespace temblor::gateway
