#include "sensor-gateway/formats/json_message.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/json.h"
#include "sensor-gateway/formats/json_value.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

string_view UnitAmong(const std::vector<JsonLeaf>& neighbours) {
  for (const JsonLeaf& leaf : neighbours) {
    const string_view unit = absl::StripAsciiWhitespace(leaf.text);
    if (IsOneOf(leaf.path, {"unit", "units", "unit_of_measurement"}) &&
        (UnitCm(unit) || IsOtherRangeUnit(unit))) {
      return unit;
    }
  }
  return {};
}

// Its unit may be at the end of its key, or under a key "unit" if no other number is there to claim
// that. `usual_cm` is the unit that it has otherwise, and `settled` whether the scene gave that.
absl::StatusOr<Reading> ReadLeaf(const JsonLeaf& leaf, const std::vector<JsonLeaf>& leaves,
                                 std::optional<double> usual_cm, bool settled) {
  ASSIGN_OR_RETURN(Reading reading, ParseOneReading(leaf.text));
  if (reading.unit_cm) return reading;
  const std::vector<JsonLeaf> neighbours = Neighbours(leaf, leaves);
  string_view unit = SplitUnitSuffix(LastKey(leaf)).second;
  if (unit.empty()) {
    unit = UnitAmong(neighbours);
    if (unit.empty()) return reading;
    if (std::any_of(neighbours.begin(), neighbours.end(), IsNumber)) {
      if (settled || IsTimeUnit(unit) || (usual_cm && usual_cm == UnitCm(unit))) return reading;
      return Invalid("its unit ", Quoted(unit),
                     " may be that of another number in it: set the sensor's unit");
    }
  }
  reading.unit_cm = UnitCm(unit);
  if (!reading.unit_cm) return Invalid(Quoted(unit), " is not mm, cm, m or in");
  return reading;
}

// Of the keys that are `key` and a unit, the one with the finest.
std::vector<JsonLeaf> LeafWithUnit(const std::vector<JsonLeaf>& leaves, string_view key) {
  std::vector<JsonLeaf> found;
  std::optional<double> finest;
  for (const JsonLeaf& leaf : leaves) {
    const auto [stem, unit] = SplitUnitSuffix(leaf.path);
    if (!SameName(stem, key) || !UnitCm(unit) || (finest && finest <= UnitCm(unit))) continue;
    finest = UnitCm(unit);
    found = {leaf};
  }
  return found;
}

std::optional<ParsedReading> FindDistanceInJson(const Recipients& recipients, int index,
                                                const std::vector<JsonLeaf>& leaves) {
  const SensorConfig& sensor = recipients.sensors()[index];
  std::vector<std::string> paths = {sensor.json_path.empty() ? sensor.name : sensor.json_path};
  if (sensor.json_path.empty() && recipients.NamelessOwner().value_or(-1) == index) {
    paths.insert(paths.end(), {"SR04.Distance", "distance"});
  }
  if (recipients.origin().IsAddressed()) paths.emplace_back("value");
  for (const std::string& path : paths) {
    std::vector<JsonLeaf> found = LeavesAt(leaves, path);
    if (found.empty()) found = LeafWithUnit(leaves, path);
    if (found.empty()) continue;
    if (found.size() > 1) {
      return ParsedReading{index, Invalid("set json_path to ", Quoted(found[0].path), " or ",
                                          Quoted(found[1].path))};
    }
    const bool in_cm = absl::StartsWithIgnoreCase(path, "SR04") || path == sensor.name ||
                       (path == "value" && recipients.origin().IsAddressed());
    const std::optional<double> custom_cm = in_cm ? std::optional(1.0) : std::nullopt;
    return recipients.Find(index, ReadLeaf(found[0], leaves, custom_cm, sensor.unit_cm.has_value()),
                           custom_cm);
  }
  return std::nullopt;
}

// Names the paths that look like distances, or failing that the first that hold numbers.
std::string AdviseJsonPath(const std::vector<JsonLeaf>& leaves) {
  constexpr int kMostPaths = 4;
  for (const bool any_number : {false, true}) {
    std::string advice;
    int count = 0;
    bool needs_unit = false;
    for (const JsonLeaf& leaf : leaves) {
      const absl::StatusOr<Reading> reading =
          ReadLeaf(leaf, leaves, std::nullopt, /*settled=*/true);
      if (!reading.ok() || !reading->label.empty()) continue;
      if (!any_number && !reading->unit_cm && !MeansDistance(LastKey(leaf))) continue;
      absl::StrAppend(&advice, advice.empty() ? ": set it to " : " or ", Quoted(leaf.path));
      needs_unit = needs_unit || !reading->unit_cm;
      if (++count == kMostPaths) break;
    }
    if (count > 0) return absl::StrCat(advice, needs_unit ? ", with the sensor's unit" : "");
  }
  return "";
}

}  // namespace

std::vector<ParsedReading> InterpretJson(const Recipients& recipients, string_view text) {
  const auto leaves = ParseJsonLeaves(text);
  if (!leaves.ok()) return {recipients.Refuse(leaves.status())};
  const bool tied = recipients.HasTies();
  std::vector<ParsedReading> results;
  for (const int sensor : tied ? recipients.tied() : recipients.distances()) {
    if (auto parsed = FindDistanceInJson(recipients, sensor, *leaves))
      results.push_back(*std::move(parsed));
  }
  // A board may name other sensors than its own, but on a topic the keys are its maker's.
  const bool may_name = recipients.origin().via != Origin::Via::kMqtt;
  std::vector<int> values = recipients.values();
  std::erase_if(values, [&](int sensor) {
    return tied && !recipients.IsTied(recipients.sensors()[sensor]) &&
           !(may_name && recipients.IsUntied(sensor));
  });
  for (const int sensor : values) {
    if (auto parsed = FindValueInJson(recipients, sensor, *leaves))
      results.push_back(*std::move(parsed));
  }
  if (!results.empty()) return results;
  return {recipients.Refuse(Invalid("nothing in it is at a sensor's json_path",
                                    values.empty() || (tied && recipients.tied_values().empty())
                                        ? AdviseJsonPath(*leaves)
                                        : AdviseValuePath(*leaves)))};
}

}  // namespace temblor::gateway
