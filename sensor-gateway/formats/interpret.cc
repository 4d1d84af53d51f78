#include "sensor-gateway/formats/interpret.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "base/osc_message.h"
#include "engine/core/names.h"
#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/json.h"
#include "sensor-gateway/formats/line.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

std::vector<ParsedReading> InterpretText(const Recipients& recipients, string_view text) {
  if (!IsText(text)) return {recipients.Refuse(Invalid("it is not text"))};
  std::vector<ParsedReading> results;
  for (const string_view line :
       absl::StrSplit(text, absl::ByAnyChar("\r\n"), absl::SkipWhitespace())) {
    for (ParsedReading& parsed : InterpretLine(recipients, line))
      results.push_back(std::move(parsed));
  }
  if (results.empty()) return {recipients.Refuse(Invalid("it is empty"))};
  return results;
}

string_view LastKey(const JsonLeaf& leaf) {
  return string_view(leaf.path).substr(leaf.path.rfind('.') + 1);
}

// What is in the same object as `leaf`, at any depth, with its path from there.
std::vector<JsonLeaf> Neighbours(const JsonLeaf& leaf, const std::vector<JsonLeaf>& leaves) {
  const string_view parent = absl::StripSuffix(leaf.path, LastKey(leaf));
  std::vector<JsonLeaf> neighbours;
  for (const JsonLeaf& other : leaves) {
    if (other.path == leaf.path || !absl::StartsWith(other.path, parent)) continue;
    neighbours.push_back({other.path.substr(parent.size()), other.text});
  }
  return neighbours;
}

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

// A null is a number that failed.
bool IsNumber(const JsonLeaf& leaf) {
  double number = 0;
  return leaf.text == "null" || absl::SimpleAtod(leaf.text, &number);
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

std::optional<ParsedReading> FindInJson(const Recipients& recipients, int index,
                                        const std::vector<JsonLeaf>& leaves) {
  const SensorConfig& sensor = recipients.sensors()[index];
  std::vector<std::string> paths = {sensor.json_path.empty() ? sensor.name : sensor.json_path};
  if (sensor.json_path.empty() && recipients.NamelessOwner().value_or(-1) == index) {
    paths.insert(paths.end(), {"SR04.Distance", "distance"});
  }
  for (const std::string& path : paths) {
    std::vector<JsonLeaf> found = LeavesAt(leaves, path);
    if (found.empty()) found = LeafWithUnit(leaves, path);
    if (found.empty()) continue;
    if (found.size() > 1) {
      return ParsedReading{index, Invalid("set json_path to ", Quoted(found[0].path), " or ",
                                          Quoted(found[1].path))};
    }
    const bool in_cm = absl::StartsWithIgnoreCase(path, "SR04") || path == sensor.name;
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

std::vector<ParsedReading> InterpretJson(const Recipients& recipients, string_view text) {
  const auto leaves = ParseJsonLeaves(text);
  if (!leaves.ok()) return {recipients.Refuse(leaves.status())};
  std::vector<ParsedReading> results;
  for (const int sensor : recipients.tied().empty() ? recipients.distances() : recipients.tied()) {
    if (auto parsed = FindInJson(recipients, sensor, *leaves)) {
      results.push_back(*std::move(parsed));
    }
  }
  if (!results.empty()) return results;
  return {recipients.Refuse(
      Invalid("nothing in it is at a sensor's json_path", AdviseJsonPath(*leaves)))};
}

absl::StatusOr<int> OscOwner(const Recipients& recipients, const std::string& address) {
  // Boards that run the same sketch use the same address, and differ by sender.
  std::vector<int> owners;
  for (const std::vector<int>* candidates : {&recipients.tied(), &recipients.distances()}) {
    std::copy_if(candidates->begin(), candidates->end(), std::back_inserter(owners),
                 [&](int i) { return recipients.sensors()[i].osc_address == address; });
    if (owners.size() == 1) return owners[0];
    if (owners.size() > 1) return Invalid("several sensors have its osc_address");
  }
  if (const std::optional<int> named = recipients.Named(address.substr(1))) return *named;
  return Invalid("no sensor has the osc_address ", Quoted(address));
}

absl::StatusOr<Reading> ReadOscArgument(const osc::Received& received) {
  if (received.types.empty()) RETURN_IF_ERROR(received.status);
  if (received.types.size() != 1) return Invalid("an OSC reading must have exactly one argument");
  if (received.types == "N") return Reading{};
  // True, false and impulse are no distances.
  if (!absl::StrContains("ihfdsS", received.types))
    return Invalid("its OSC argument is not a number");
  const osc::Argument& argument = received.message.arguments[0];
  const std::optional<double> number = osc::NumberOf(argument);
  if (!number) return ParseOneReading(std::get<std::string>(argument));
  return std::isfinite(*number) ? Reading{.number = number} : Reading{};
}

std::vector<ParsedReading> InterpretOsc(const Recipients& recipients, string_view packet) {
  const auto messages = osc::Decode(packet);
  if (!messages.ok()) return {recipients.Refuse(messages.status())};
  if (messages->empty()) return {recipients.Refuse(Invalid("its OSC bundle is empty"))};
  std::vector<ParsedReading> results;
  for (const osc::Received& received : *messages) {
    const absl::StatusOr<int> sensor = OscOwner(recipients, received.message.address);
    results.push_back(sensor.ok() ? recipients.Find(*sensor, ReadOscArgument(received), 1)
                                  : recipients.Refuse(sensor.status()));
  }
  return results;
}

}  // namespace

std::vector<ParsedReading> Interpret(std::span<const SensorConfig> sensors, const Origin& origin,
                                     string_view message, std::span<const std::string> on_ports) {
  const Recipients recipients(sensors, origin, on_ports);
  if (message.size() > kMaxMessageBytes) {
    return {recipients.Refuse(Invalid("it is longer than ", kMaxMessageBytes, " bytes"))};
  }
  if (origin.via == Origin::Via::kUdp && osc::IsOsc(message))
    return InterpretOsc(recipients, message);
  // A sketch may send a C string with its end, and a script a byte-order mark.
  message = message.substr(0, message.find_last_not_of('\0') + 1);
  message = absl::StripPrefix(message, "\xEF\xBB\xBF");
  // Text keeps its spacing, since a tab in front is an empty cell.
  const string_view bare = absl::StripAsciiWhitespace(message);
  return absl::StartsWith(bare, "{") ? InterpretJson(recipients, bare)
                                     : InterpretText(recipients, message);
}

}  // namespace temblor::gateway
