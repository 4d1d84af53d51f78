#include "sensor-gateway/formats/line.h"

#include <algorithm>

#include <absl/strings/ascii.h>

#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/distance_line.h"
#include "sensor-gateway/formats/value_line.h"

namespace temblor::gateway {
namespace {

// "R0600", in inches, centimetres or millimetres according to the model.
bool IsMaxBotix(string_view line) {
  return (line.size() == 4 || line.size() == 5) && line[0] == 'R' &&
         std::all_of(line.begin() + 1, line.end(), absl::ascii_isdigit);
}

std::vector<ParsedReading> ReadDistances(const Recipients& recipients, string_view line) {
  const string_view bare = absl::StripAsciiWhitespace(line);
  if (!IsMaxBotix(bare)) return DistanceLine(recipients, line, {}).Run();
  const absl::StatusOr<int> owner = recipients.NamelessOwner();
  if (!owner.ok()) return {recipients.Refuse(owner.status())};
  return {recipients.Find(*owner, ParseOneReading(bare.substr(1)), std::nullopt)};
}

}  // namespace

std::vector<ParsedReading> InterpretLine(const Recipients& recipients, string_view line) {
  if (recipients.values().empty()) return ReadDistances(recipients, line);
  ValuesOfLine values = ReadValuesOfLine(recipients, line);
  if (!values.found.empty()) {
    if (recipients.distances().empty()) return values.found;
    return DistanceLine(recipients, line, std::move(values.found)).Run();
  }
  std::vector<ParsedReading> results = ReadDistances(recipients, line);
  // Unless a distance has a claim on the line, the fault to report is a value's.
  const bool claimed =
      std::any_of(results.begin(), results.end(), [&](const ParsedReading& parsed) {
        return parsed.sensor && !recipients.sensors()[*parsed.sensor].is_value_or_switch();
      });
  return claimed || values.missed.empty() ? results : values.missed;
}

}  // namespace temblor::gateway
