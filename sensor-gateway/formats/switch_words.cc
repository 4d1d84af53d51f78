#include "sensor-gateway/formats/switch_words.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/characters.h"

namespace temblor::gateway {
namespace {

// As a contact has it, closed is on.
constexpr string_view kOnWords[] = {"1",         "true",
                                    "on",        "yes",
                                    "high",      "closed",
                                    "close",     "detected",
                                    "motion",    "motion detected",
                                    "occupied",  "present",
                                    "presence",  "presence detected",
                                    "pressed",   "active",
                                    "triggered", "home",
                                    "wet"};
constexpr string_view kOffWords[] = {"0",
                                     "false",
                                     "off",
                                     "no",
                                     "low",
                                     "open",
                                     "opened",
                                     "clear",
                                     "cleared",
                                     "not detected",
                                     "no motion",
                                     "no motion detected",
                                     "motion not detected",
                                     "motion lost",
                                     "motion ended",
                                     "motion stopped",
                                     "ended",
                                     "stopped",
                                     "unoccupied",
                                     "vacant",
                                     "absent",
                                     "no presence",
                                     "presence lost",
                                     "released",
                                     "release",
                                     "not pressed",
                                     "inactive",
                                     "idle",
                                     "not home",
                                     "away",
                                     "dry"};
// What buttons send that never say "off".
constexpr string_view kPressWords[] = {"press",  "click", "toggle", "single", "double",
                                       "triple", "quad",  "penta",  "hold",   "long"};

// "1.0" is "1".
bool SameWord(string_view word, string_view listed) {
  double number = 0;
  double other = 0;
  if (absl::SimpleAtod(word, &number) && absl::SimpleAtod(listed, &other)) return number == other;
  return WholePhraseAt(word, listed).size() == word.size();
}

template <typename List>
bool Lists(const List& words, string_view word) {
  return std::any_of(std::begin(words), std::end(words),
                     [&](string_view listed) { return SameWord(word, listed); });
}

std::optional<SwitchWord> MeaningOf(const SensorConfig& sensor, string_view word) {
  if (Lists(sensor.on_words, word)) return SwitchWord::kOn;
  if (Lists(sensor.off_words, word)) return SwitchWord::kOff;
  if (sensor.on_words.empty() && Lists(kOnWords, word)) return SwitchWord::kOn;
  if (sensor.on_words.empty() && Lists(kPressWords, word)) return SwitchWord::kPress;
  if (Lists(sensor.off_words, "*")) return SwitchWord::kOff;
  // On a remote control for blinds, it is a button like any other.
  if (sensor.momentary && Lists(sensor.on_words, "*") && SameWord(word, "open"))
    return SwitchWord::kOn;
  // A button that was held is let go with such as "left_release", "release_1" or "brightness_stop".
  const std::string parts = absl::StrCat("_", absl::AsciiStrToLower(word), "_");
  const bool lets_go = absl::StrContains(word, '_') && (absl::StrContains(parts, "_release_") ||
                                                        absl::StrContains(parts, "_stop_"));
  if (sensor.off_words.empty() && (lets_go || Lists(kOffWords, word))) return SwitchWord::kOff;
  if (Lists(sensor.on_words, "*")) return SwitchWord::kOn;
  return std::nullopt;
}

}  // namespace

string_view WholePhraseAt(string_view text, string_view phrase) {
  const auto fold = [](char c) { return c == '-' || c == '_' ? ' ' : absl::ascii_tolower(c); };
  if (text.size() < phrase.size() ||
      !std::equal(phrase.begin(), phrase.end(), text.begin(),
                  [&](char a, char b) { return fold(a) == fold(b); })) {
    return {};
  }
  const string_view rest = text.substr(phrase.size());
  const bool runs_on = !rest.empty() && (IsWordStart(rest[0]) || IsAt(rest, 0, "0123456789-"));
  return runs_on ? string_view() : text.substr(0, phrase.size());
}

string_view UsualSwitchWordAt(string_view text) {
  string_view longest;
  for (const std::span<const string_view> words :
       std::initializer_list<std::span<const string_view>>{kOnWords, kOffWords, kPressWords}) {
    for (const string_view word : words) {
      if (const string_view found = WholePhraseAt(text, word); found.size() > longest.size())
        longest = found;
    }
  }
  return longest;
}

absl::StatusOr<SwitchWord> ReadSwitchWord(const SensorConfig& sensor, string_view word) {
  const std::optional<SwitchWord> meaning = MeaningOf(sensor, word);
  if (!meaning) {
    const std::string why = absl::StrCat(Quoted(word), " is neither on nor off for ", sensor.name,
                                         ": list it under the sensor's on or off");
    return sensor.momentary ? absl::NotFoundError(why) : Invalid(why);
  }
  if (meaning == SwitchWord::kPress) return *meaning;
  if ((meaning == SwitchWord::kOn) == sensor.invert) return SwitchWord::kOff;
  return sensor.momentary ? SwitchWord::kPress : SwitchWord::kOn;
}

}  // namespace temblor::gateway
