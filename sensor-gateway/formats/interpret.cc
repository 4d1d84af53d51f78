#include "sensor-gateway/formats/interpret.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/json.h"
#include "sensor-gateway/formats/osc.h"
#include "sensor-gateway/formats/text.h"

namespace temblor::gateway {
namespace {

constexpr double kNearestEchoCm = 2;

// 0 and -1 are how libraries say "nothing", and 655 cm is an HC-SR04 giving up after 38 ms.
bool IsEcho(double cm, const SensorSpec& sensor) {
  return cm >= kNearestEchoCm && cm <= sensor.high && (cm < 645 || cm > 665);
}

// `custom_cm` is the unit that goes without saying in this kind of message, if there is one.
absl::StatusOr<Echo> ToEcho(const Reading& reading, const SensorSpec& sensor,
                            std::optional<double> custom_cm) {
  if (!reading.number || reading.number == 0 || reading.number == -1) return Echo();
  if (reading.number < 0) return Invalid("a distance cannot be negative");
  const std::optional<double> stated = reading.unit_cm ? reading.unit_cm : sensor.unit_cm;
  if (!stated && !custom_cm) return Invalid("it has no unit: give the sensor one in the scene");
  const double cm = *reading.number * (stated ? *stated : *custom_cm);
  if (!stated && (cm < kNearestEchoCm || (custom_cm > 1 && cm > 1000))) {
    return Invalid(*reading.number, " is unlikely to be ", custom_cm > 1 ? "metres" : "centimetres",
                   ": give the sensor a unit in the scene");
  }
  return IsEcho(cm, sensor) ? Echo(cm) : Echo();
}

bool IsEsphomeTopic(string_view topic) {
  const std::vector<string_view> levels = absl::StrSplit(topic, '/');
  return levels.size() >= 4 && levels[levels.size() - 3] == "sensor" && levels.back() == "state";
}

class Interpreter {
 public:
  Interpreter(std::span<const SensorSpec> sensors, const Origin& origin)
      : sensors_(sensors), origin_(origin) {
    for (size_t i = 0; i < sensors.size(); ++i) {
      if (sensors[i].kind != SensorSpec::kDistance) continue;
      distances_.push_back(static_cast<int>(i));
      if (IsTied(sensors[i])) tied_.push_back(static_cast<int>(i));
    }
  }

  std::vector<Finding> Text(string_view text) const {
    std::vector<Finding> findings;
    for (const absl::StatusOr<Reading>& reading : ParseText(text)) {
      const absl::StatusOr<int> sensor = reading.ok() ? Owner(*reading) : reading.status();
      findings.push_back(sensor.ok() ? Find(*sensor, reading, TextCustom())
                                     : Refuse(sensor.status()));
    }
    return findings;
  }

  std::vector<Finding> Json(string_view text) const {
    const auto leaves = ParseJsonLeaves(text);
    if (!leaves.ok()) return {Refuse(leaves.status())};
    std::vector<Finding> findings;
    for (const int sensor : tied_.empty() ? distances_ : tied_) {
      if (auto finding = FindInJson(sensor, *leaves)) findings.push_back(*std::move(finding));
    }
    if (findings.empty()) return {Refuse(Invalid("nothing in it is at a sensor's json_path"))};
    return findings;
  }

  std::vector<Finding> Osc(string_view packet) const {
    const auto messages = ParseOsc(packet);
    if (!messages.ok()) return {Refuse(messages.status())};
    std::vector<Finding> findings;
    for (const OscReading& message : *messages) {
      const absl::StatusOr<int> sensor = OscOwner(message.address);
      findings.push_back(sensor.ok() ? Find(*sensor, message.reading, 1) : Refuse(sensor.status()));
    }
    return findings;
  }

  Finding Refuse(const absl::Status& reason) const {
    return {tied_.size() == 1 ? std::optional(tied_[0]) : std::nullopt, reason};
  }

 private:
  bool IsTied(const SensorSpec& sensor) const {
    if (origin_.via == Origin::Via::kSerial) return SameName(sensor.name, origin_.sensor);
    return origin_.from == (origin_.via == Origin::Via::kUdp ? sensor.sender : sensor.topic);
  }

  std::optional<double> TextCustom() const {
    if (origin_.via != Origin::Via::kMqtt) return 1;
    return IsEsphomeTopic(origin_.from) ? std::optional(100.0) : std::nullopt;
  }

  absl::StatusOr<int> NamelessOwner() const {
    if (tied_.size() == 1) return tied_[0];
    if (!origin_.sensor.empty()) return FindNamed("sensor", origin_.sensor, sensors_);
    if (distances_.size() == 1) return distances_[0];
    return Invalid("it names no sensor, and no one sensor is tied to its sender, port or topic");
  }

  absl::StatusOr<int> Owner(const Reading& reading) const {
    const std::vector<std::string>& label = reading.label;
    if (label.empty()) return NamelessOwner();
    absl::StatusOr<int> named = FindNamed("sensor", label[0], sensors_);
    const bool only_distance = std::all_of(label.begin() + 1, label.end(), MeansDistance);
    if (named.ok()) {
      if (only_distance || reading.unit_cm) return named;
      return Invalid("it may not be a distance, since it has no unit");
    }
    // From a board that is known, a length is a distance whatever the language of its label.
    if ((only_distance && MeansDistance(label[0])) || (!tied_.empty() && reading.unit_cm)) {
      return NamelessOwner();
    }
    return named;
  }

  absl::StatusOr<int> OscOwner(const std::string& address) const {
    // Boards that run the same sketch use the same address, and differ by sender.
    std::vector<int> owners;
    for (const std::vector<int>* candidates : {&tied_, &distances_}) {
      std::copy_if(candidates->begin(), candidates->end(), std::back_inserter(owners),
                   [&](int i) { return sensors_[i].osc_address == address; });
      if (owners.size() == 1) return owners[0];
      if (owners.size() > 1) return Invalid("several sensors have its osc_address");
    }
    if (auto named = FindNamed("sensor", address.substr(1), sensors_); named.ok()) return named;
    return Invalid("no sensor has the osc_address ", Quoted(address));
  }

  std::optional<Finding> FindInJson(int place, const std::vector<JsonLeaf>& leaves) const {
    const SensorSpec& sensor = sensors_[place];
    std::vector<std::string> paths = {sensor.json_path.empty() ? sensor.name : sensor.json_path};
    if (sensor.json_path.empty() && NamelessOwner().value_or(-1) == place) {
      paths.insert(paths.end(), {"SR04.Distance", "distance"});
    }
    for (const std::string& path : paths) {
      const std::vector<JsonLeaf> found = LeavesAt(leaves, path);
      if (found.empty()) continue;
      if (found.size() > 1) {
        return Finding{place, Invalid("set json_path to ", Quoted(found[0].path), " or ",
                                      Quoted(found[1].path))};
      }
      const bool in_cm = absl::StartsWithIgnoreCase(path, "SR04") || path == sensor.name;
      return Find(place, ParseOneReading(found[0].text), in_cm ? std::optional(1.0) : std::nullopt);
    }
    return std::nullopt;
  }

  Finding Find(int place, const absl::StatusOr<Reading>& reading,
               std::optional<double> custom_cm) const {
    const SensorSpec& sensor = sensors_[place];
    if (sensor.kind != SensorSpec::kDistance) {
      return {place, Invalid(sensor.name, " is of the kind ", sensor.kind, ", not distance")};
    }
    if (origin_.via == Origin::Via::kUdp && !sensor.sender.empty() && !IsTied(sensor) &&
        !origin_.IsThisComputer()) {
      return {place, Invalid("the sender of ", sensor.name, " is ", sensor.sender)};
    }
    return {place, reading.ok() ? ToEcho(*reading, sensor, custom_cm) : reading.status()};
  }

  std::span<const SensorSpec> sensors_;
  const Origin& origin_;
  std::vector<int> distances_;
  std::vector<int> tied_;  // To the origin, by the scene or the command line.
};

}  // namespace

std::vector<Finding> Interpret(std::span<const SensorSpec> sensors, const Origin& origin,
                               string_view message) {
  const Interpreter interpreter(sensors, origin);
  if (message.size() > kMaxMessageBytes) {
    return {interpreter.Refuse(Invalid("it is longer than ", kMaxMessageBytes, " bytes"))};
  }
  if (origin.via == Origin::Via::kUdp && IsOsc(message)) return interpreter.Osc(message);
  // A sketch may send a C string with its end, and a script a byte-order mark.
  message = message.substr(0, message.find_last_not_of('\0') + 1);
  message = absl::StripAsciiWhitespace(absl::StripPrefix(message, "\xEF\xBB\xBF"));
  return absl::StartsWith(message, "{") ? interpreter.Json(message) : interpreter.Text(message);
}

}  // namespace temblor::gateway
