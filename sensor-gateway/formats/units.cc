#include "sensor-gateway/formats/units.h"

#include <algorithm>
#include <vector>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>

#include "sensor-gateway/formats/characters.h"

namespace temblor::gateway {
namespace {

// A number in it is (number - zero) * size in the first unit of its quantity.
struct Unit {
  string_view spellings;  // With "|" between them.
  string_view quantity;
  double size = 1;
  double zero = 0;
};

constexpr Unit kUnits[] = {
    {"°C|ºC|℃|C|° C|degC|deg C|degrees C|Celsius|degrees Celsius", "temperature"},
    {"°F|ºF|℉|F|° F|degF|deg F|degrees F|Fahrenheit|degrees Fahrenheit", "temperature", 5.0 / 9,
     32},
    {"K|kelvin", "temperature", 1, 273.15},
    {"Pa", "pressure"},
    {"hPa|mbar", "pressure", 100},
    {"kPa", "pressure", 1000},
    {"bar", "pressure", 1e5},
    {"psi", "pressure", 6894.757},
    {"mmHg", "pressure", 133.3224},
    {"inHg", "pressure", 3386.389},
    {"m", "length"},
    {"mm", "length", 0.001},
    {"cm", "length", 0.01},
    {"km", "length", 1000},
    {"in|inch|inches", "length", 0.0254},
    {"ft|feet", "length", 0.3048},
    {"m/s", "speed"},
    {"km/h|kph", "speed", 1 / 3.6},
    {"mph", "speed", 0.44704},
    {"kn|knots", "speed", 1852.0 / 3600},
    {"g", "mass"},
    {"kg", "mass", 1000},
    {"lb|lbs", "mass", 453.59237},
    {"V", "voltage"},
    {"mV", "voltage", 0.001},
    {"A", "current"},
    {"mA", "current", 0.001},
    {"W", "power"},
    {"mW", "power", 0.001},
    {"kW", "power", 1000},
    {"MW", "power", 1e6},
    {"Wh", "energy"},
    {"kWh", "energy", 1000},
    {"s", "time"},
    {"ms", "time", 0.001},
    {"Hz", "frequency"},
    {"kHz", "frequency", 1000},
    {"ppm", "concentration"},
    {"ppb", "concentration", 0.001},
    {"µg/m³|μg/m³|µg/m3|ug/m3", "density"},
    {"%|%RH|% RH", "share"},
    {"lx|lux", "illuminance"},
    {"°|deg|degrees", "angle"},
    {"dB", "level"},
    {"dBm", "signal"},
    {"rpm", "rotation"},
    {"bpm", "pulse"}};

struct Spelling {
  string_view text;
  const Unit* unit;
};

// The longest first.
const std::vector<Spelling>& Spellings() {
  static const std::vector<Spelling> kSpellings = [] {
    std::vector<Spelling> all;
    for (const Unit& unit : kUnits) {
      for (const string_view text : absl::StrSplit(unit.spellings, '|'))
        all.push_back({text, &unit});
    }
    std::stable_sort(all.begin(), all.end(), [](const Spelling& a, const Spelling& b) {
      return a.text.size() > b.text.size();
    });
    return all;
  }();
  return kSpellings;
}

// "m" is not the unit of "m/s²", nor "g" that of "g-force".
bool EndsUnit(string_view rest) {
  return rest.empty() || !(IsWordStart(rest[0]) || IsAt(rest, 0, "0123456789^") ||
                           (IsAt(rest, 0, "/-") && !FirstWord(rest.substr(1)).empty()));
}

// Letter case tells milli from mega, and the "k" of "5k" from kelvins.
const Spelling* SpellingAt(string_view text) {
  for (const Spelling& spelling : Spellings()) {
    const string_view known = spelling.text;
    const bool exact = known.size() == 1
                           ? known != "C" && known != "F" && known != "V"
                           : known.size() == 2 && IsAt(known, 0, "mM") && known != "mm";
    if ((exact ? absl::StartsWith(text, known) : absl::StartsWithIgnoreCase(text, known)) &&
        EndsUnit(text.substr(known.size()))) {
      return &spelling;
    }
  }
  return nullptr;
}

const Unit* FindUnit(string_view word) {
  const Spelling* spelling = SpellingAt(word);
  return spelling != nullptr && spelling->text.size() == word.size() ? spelling->unit : nullptr;
}

}  // namespace

string_view KnownUnitAt(string_view text) {
  const Spelling* spelling = SpellingAt(text);
  return text.substr(0, spelling != nullptr ? spelling->text.size() : 0);
}

bool IsKnownUnit(string_view word) { return FindUnit(word) != nullptr; }

bool StartsWithUnit(string_view text, string_view unit) {
  return absl::StartsWith(text, unit) && EndsUnit(text.substr(unit.size()));
}

std::optional<double> Convert(double number, string_view from, string_view to) {
  const Unit* source = FindUnit(from);
  const Unit* target = FindUnit(to);
  if (from == to || (source != nullptr && source == target)) return number;
  if (source == nullptr || target == nullptr || source->quantity != target->quantity) {
    return std::nullopt;
  }
  return (number - source->zero) * source->size / target->size + target->zero;
}

bool SameUnit(string_view a, string_view b) { return Convert(1, a, b) == 1; }

}  // namespace temblor::gateway
