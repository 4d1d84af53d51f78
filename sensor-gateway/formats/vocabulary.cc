#include "sensor-gateway/formats/vocabulary.h"

#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/characters.h"
#include "sensor-gateway/formats/placeholders.h"
#include "sensor-gateway/formats/switch_words.h"
#include "sensor-gateway/formats/units.h"

namespace temblor::gateway {

string_view Vocabulary::UnitAt(string_view text) const {
  string_view longest = KnownUnitAt(text);
  for (const SensorConfig& sensor : sensors_) {
    if (sensor.unit.size() > longest.size() && StartsWithUnit(text, sensor.unit)) {
      longest = text.substr(0, sensor.unit.size());
    }
  }
  return longest;
}

string_view Vocabulary::ReadingAt(string_view text) const {
  const string_view first = FirstWord(text);
  if (first.empty()) return {};
  if (MeansNoValue(first)) return first;
  string_view longest = UsualSwitchWordAt(text);
  if (!longest.empty() && IsLabel(first)) longest = {};
  for (const SensorConfig& sensor : sensors_) {
    for (const std::vector<std::string>* words : {&sensor.on_words, &sensor.off_words}) {
      for (const std::string& word : *words) {
        if (const string_view found = WholePhraseAt(text, word); found.size() > longest.size())
          longest = found;
      }
    }
  }
  return longest;
}

bool Vocabulary::IsLabel(string_view word) const {
  for (const SensorConfig& sensor : sensors_) {
    if (SameName(sensor.name, word)) return true;
    for (const string_view label : absl::StrSplit(sensor.label, '|', absl::SkipEmpty())) {
      if (SameName(FirstWord(label), word)) return true;
    }
  }
  return false;
}

}  // namespace temblor::gateway
