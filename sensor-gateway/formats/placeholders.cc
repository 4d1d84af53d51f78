#include "sensor-gateway/formats/placeholders.h"

#include "sensor-gateway/formats/characters.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {

string_view CommentPhrase(string_view text) {
  return PhraseAt(text, {"no object", "no obstacle", "no presence", "no detection",
                         "nothing detected", "nothing in range", "too far"});
}

string_view OutOfRangePhrase(string_view text) {
  const string_view phrase = PhraseAt(text, {"out of range", "no echo", "no target"});
  return phrase.empty() ? CommentPhrase(text) : phrase;
}

string_view NoNumberPhrase(string_view text) {
  const string_view word = FirstWord(text);
  return IsOneOf(word, {"nan", "none", "null", "inf", "ovf", "timeout"}) ? word
                                                                         : OutOfRangePhrase(text);
}

string_view FlagValue(string_view text) {
  const string_view phrase = NoNumberPhrase(text);
  const string_view rest = After(text.substr(phrase.size()), " ");
  if (phrase.empty() || !IsAt(rest, 0, ":=")) return {};
  const string_view value = After(rest, ":= ");
  return StartsWithNumber(value) ? value.substr(0, EndOfDigits(value, 1)) : FirstWord(value);
}

bool IsLoweredFlag(string_view text) {
  return IsOneOf(FlagValue(text), {"no", "false", "none", "off", "n"});
}

string_view Placeholder(string_view text) {
  // "Timeout: 500" is a label.
  const bool label =
      !FlagValue(text).empty() && FirstWord(FlagValue(text)).empty() && FlagValue(text) != "1";
  return label || IsLoweredFlag(text) ? string_view() : NoNumberPhrase(text);
}

bool StartsWithValue(string_view text) {
  return StartsWithNumber(text) || !Placeholder(text).empty();
}

bool MeansNoValue(string_view text) {
  return IsOneOf(text,
                 {"", "nan", "-nan", "none", "null", "undefined", "unavailable", "unknown", "n/a"});
}

}  // namespace temblor::gateway
