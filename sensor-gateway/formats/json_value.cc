#include "sensor-gateway/formats/json_value.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/switch_words.h"
#include "sensor-gateway/formats/units.h"
#include "sensor-gateway/formats/value.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

// Tasmota gives these once, for all the sensors of a message.
string_view TasmotaUnit(const JsonLeaf& leaf, const std::vector<JsonLeaf>& leaves) {
  const string_view key = LastKey(leaf);
  string_view wanted;
  if (absl::StrContains(leaf.path, "Temperature") || key == "DewPoint" || key == "HeatIndex") {
    wanted = "TempUnit";
  } else if (absl::EndsWith(key, "Pressure")) {
    wanted = "PressureUnit";
  } else if (absl::StrContains(leaf.path, "Speed")) {
    wanted = "SpeedUnit";
  }
  for (const JsonLeaf& other : leaves) {
    if (!wanted.empty() && LastKey(other) == wanted) return other.text;
  }
  return {};
}

// As in "temp_f" or "wind_mph". But "probe_c" may just follow "probe_b", and "flow_in" go with
// "flow_out".
string_view UnitInKey(const SensorConfig& sensor, string_view key) {
  const size_t mark = key.rfind('_');
  if (mark == string_view::npos || SameName(key, sensor.name)) return {};
  const string_view unit = key.substr(mark + 1);
  const std::string stem = absl::AsciiStrToLower(key.substr(0, mark));
  const auto has = [&](string_view word) { return absl::StrContains(stem, word); };
  if (IsOneOf(unit, {"c", "f"}) && !has("temp") && !has("dew") && !has("feel") && !has("heat") &&
      !has("chill"))
    return {};
  if (IsOneOf(unit, {"in", "a"}) && !has("rain") && !has("precip") && !has("snow")) return {};
  return Convert(1, unit, sensor.unit) ? unit : string_view();
}

// Beside other numbers a "unit" may be theirs, unless it measures what the sensor does. A key such
// as Zigbee2MQTT's "temperature_unit" is that of the device's display, and not of the message.
std::string UnitOfLeaf(const SensorConfig& sensor, const JsonLeaf& leaf,
                       const std::vector<JsonLeaf>& leaves) {
  if (const string_view unit = TasmotaUnit(leaf, leaves); !unit.empty()) return std::string(unit);
  if (const string_view unit = UnitInKey(sensor, LastKey(leaf)); !unit.empty())
    return std::string(unit);
  const std::vector<JsonLeaf> neighbours = Neighbours(leaf, leaves);
  const bool alone = IsOneOf(LastKey(leaf), {"value", "state"}) ||
                     std::none_of(neighbours.begin(), neighbours.end(), IsNumber);
  for (const JsonLeaf& other : neighbours) {
    if (IsOneOf(other.path,
                {"unit", "units", "unit_of_measurement", "attributes.unit_of_measurement"}) &&
        !IsNumber(other) && (alone || Convert(1, other.text, sensor.unit))) {
      return other.text;
    }
  }
  return "";
}

}  // namespace

std::optional<ParsedReading> FindValueInJson(const Recipients& recipients, int sensor,
                                             const std::vector<JsonLeaf>& leaves) {
  const SensorConfig& config = recipients.sensors()[sensor];
  // Boards of one make send the same keys, so a path gives no claim on another board's message.
  const bool own_board = recipients.IsTied(config) || recipients.SoleValue() == sensor;
  const bool by_path = !config.json_path.empty() &&
                       (own_board || (recipients.IsUntied(sensor) && !recipients.HasTies()));
  std::vector<string_view> paths = {by_path ? config.json_path : config.name};
  if (recipients.SoleValue() == sensor && (!by_path || recipients.origin().IsAddressed())) {
    paths.insert(paths.end(), {"value", "state"});
  }
  for (const string_view path : paths) {
    const std::vector<JsonLeaf> found = LeavesAt(leaves, path);
    if (found.empty()) continue;
    // A plug has its state beside its power.
    if (path == "state" && config.kind == SensorSpec::kValue && !by_path &&
        !UsualSwitchWordAt(found[0].text).empty() && !IsNumber(found[0]) &&
        std::any_of(leaves.begin(), leaves.end(), IsNumber))
      continue;
    if (found.size() > 1) {
      return ParsedReading{sensor, Invalid("set json_path to ", Quoted(found[0].path), " or ",
                                           Quoted(found[1].path))};
    }
    return ValueOfText(recipients, sensor, found[0].text, UnitOfLeaf(config, found[0], leaves));
  }
  return std::nullopt;
}

std::string AdviseValuePath(const std::vector<JsonLeaf>& leaves) {
  constexpr int kMostPaths = 8;
  std::string advice;
  int count = 0;
  for (const JsonLeaf& leaf : leaves) {
    if (!IsNumber(leaf) && UsualSwitchWordAt(leaf.text).size() != leaf.text.size() &&
        LastKey(leaf) != "action")
      continue;
    absl::StrAppend(&advice, advice.empty() ? ": set it to " : " or ", Quoted(leaf.path));
    if (++count == kMostPaths) break;
  }
  return advice;
}

}  // namespace temblor::gateway
