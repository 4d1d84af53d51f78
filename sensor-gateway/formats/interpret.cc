#include "sensor-gateway/formats/interpret.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "base/osc_message.h"
#include "engine/core/names.h"
#include "engine/text/encoding.h"
#include "sensor-gateway/formats/fields.h"
#include "sensor-gateway/formats/json_message.h"
#include "sensor-gateway/formats/line.h"
#include "sensor-gateway/formats/osc_packet.h"
#include "sensor-gateway/formats/value.h"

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
  if (results.empty() && recipients.origin().via == Origin::Via::kMqtt) {
    // That is how a retained message is cleared, and how a button's action ends.
    for (const int sensor : recipients.tied_values())
      results.push_back(ValueOfText(recipients, sensor, ""));
  }
  if (results.empty()) return {recipients.Refuse(Invalid("it is empty"))};
  return results;
}

// Where each of a button's words has a sensor, a word is a fault only if none has it.
std::vector<ParsedReading> WithoutOthersWords(std::span<const SensorConfig> sensors,
                                              std::vector<ParsedReading> results) {
  if (std::any_of(results.begin(), results.end(),
                  [](const ParsedReading& parsed) { return parsed.press; })) {
    std::erase_if(results, [&](const ParsedReading& parsed) {
      return absl::IsNotFound(parsed.value.status()) && parsed.sensor &&
             sensors[*parsed.sensor].momentary;
    });
  }
  return results;
}

// A message that says whom it is for reaches no other sensor.
std::vector<ParsedReading> OnlyForAddressee(const Recipients& recipients,
                                            std::vector<ParsedReading> results) {
  if (!recipients.origin().IsAddressed()) return results;
  std::erase_if(results, [&](const ParsedReading& parsed) {
    return parsed.sensor && !recipients.IsTied(recipients.sensors()[*parsed.sensor]);
  });
  if (!results.empty()) return results;
  return {recipients.Refuse(
      Invalid("it is sent to ", recipients.origin().sensors[0], ", but names another sensor"))};
}

}  // namespace

std::vector<ParsedReading> Interpret(std::span<const SensorConfig> sensors, const Origin& origin,
                                     string_view message, std::span<const std::string> on_ports) {
  const Recipients recipients(sensors, origin, on_ports);
  if (message.size() > kMaxMessageBytes) {
    return {recipients.Refuse(Invalid("it is longer than ", kMaxMessageBytes, " bytes"))};
  }
  if (origin.IsAddressed() && !recipients.HasTies()) {
    const absl::StatusOr<int> named = FindNamed("sensor", origin.sensors[0], sensors);
    if (!named.ok()) return {recipients.Refuse(absl::NotFoundError(named.status().message()))};
    return {{*named, Invalid(sensors[*named].name, " is of the kind ", sensors[*named].kind,
                             ", which takes no messages")}};
  }
  if (origin.via == Origin::Via::kUdp && osc::IsOsc(message))
    return InterpretOsc(recipients, message);
  // A sketch may send a C string with its end, and a script a byte-order mark.
  message = message.substr(0, message.find_last_not_of('\0') + 1);
  message = absl::StripPrefix(message, "\xEF\xBB\xBF");
  // Many sketches print the degree sign of Latin-1.
  std::string recoded;
  if (!recipients.values().empty() && !IsUtf8(message))
    message = recoded = absl::StrReplaceAll(message, {{"\xB0", "°"}});
  // Text keeps its spacing, since a tab in front is an empty cell.
  const string_view bare = absl::StripAsciiWhitespace(message);
  std::vector<ParsedReading> results = absl::StartsWith(bare, "{")
                                           ? InterpretJson(recipients, bare)
                                           : InterpretText(recipients, message);
  return OnlyForAddressee(recipients, WithoutOthersWords(sensors, std::move(results)));
}

}  // namespace temblor::gateway
