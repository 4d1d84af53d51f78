#include "sensor-gateway/formats/words.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"

namespace temblor::gateway {

bool IsOneOf(string_view word, std::initializer_list<string_view> choices) {
  return std::any_of(choices.begin(), choices.end(),
                     [&](string_view choice) { return absl::EqualsIgnoreCase(word, choice); });
}

std::optional<double> UnitCm(string_view word) {
  const std::string lower = absl::AsciiStrToLower(word);
  const string_view one = lower.size() > 3 ? absl::StripSuffix(lower, "s") : string_view(lower);
  if (IsOneOf(one, {"mm", "millimeter", "millimetre"})) return 0.1;
  if (IsOneOf(one, {"cm", "centimeter", "centimetre"})) return 1;
  if (IsOneOf(one, {"m", "meter", "metre"})) return 100;
  if (IsOneOf(word, {"in", "inch", "inches"})) return 2.54;
  return std::nullopt;
}

bool IsOtherRangeUnit(string_view word) {
  return IsOneOf(word, {"ft", "feet", "foot", "yd", "yards", "dm", "km"}) || IsTimeUnit(word);
}

bool IsTimeUnit(string_view word) {
  return IsOneOf(word, {"us", "µs", "μs", "ms", "microseconds"});
}

bool IsRangeUnit(string_view word) { return UnitCm(word) || IsOtherRangeUnit(word); }

bool IsOtherUnit(string_view word) {
  return absl::StartsWith(word, "°") || IsOneOf(word, {"c", "f", "deg", "degrees", "v", "mv", "ma",
                                                       "s", "hz", "db", "dbm", "hpa", "lux"});
}

bool MeansDistance(string_view word) {
  return IsOneOf(word, {"distance", "dist", "ping", "range"});
}

bool MeansFailure(string_view word) {
  return IsOneOf(word, {"err", "error", "fail", "failed", "invalid"});
}

bool SameLabel(std::span<const std::string> a, std::span<const std::string> b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), SameName);
}

}  // namespace temblor::gateway
