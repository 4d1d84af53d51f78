#include "sensor-gateway/formats/value.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/characters.h"
#include "sensor-gateway/formats/placeholders.h"
#include "sensor-gateway/formats/selector.h"
#include "sensor-gateway/formats/switch_words.h"
#include "sensor-gateway/formats/units.h"
#include "sensor-gateway/formats/vocabulary.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

constexpr double kLargestValue = 1e12;  // The most that the server takes.

const std::string& WrittenUnit(const Field& field) {
  return field.unit.empty() ? field.label_unit : field.unit;
}

absl::Status CheckNotation(const Field& field, bool selectable) {
  if (!field.fault.empty()) return Invalid(field.fault);
  if (field.after_dash) return Invalid("the dash before ", field.written, " may be a minus or not");
  if (!field.unit.empty() && !field.label_unit.empty() && !SameUnit(field.unit, field.label_unit)) {
    return Invalid("it has two units");
  }
  for (const std::string& word : field.remark) {
    if (MeansFailure(word)) return Invalid(Quoted(word), " reports an error");
    if (&word == field.remark.data() && IsKnownUnit(word) && word != "in") {
      return Invalid(Quoted(word), " may be part of its unit");
    }
  }
  if (field.HasDecimalComma() && field.written.size() - field.written.find(',') == 4 &&
      std::abs(*field.number) >= 1) {
    return Invalid("the comma in ", Quoted(field.written), " may mark decimals or thousands",
                   selectable ? ". If it separates two numbers, set the sensor's field" : "");
  }
  return absl::OkStatus();
}

// Of "21.5 °C 70.7 °F", the one in the sensor's unit. Of "21.5 °C 45 %" after a label, the first.
absl::StatusOr<const Field*> ChooseField(const SensorConfig& sensor, Fields fields,
                                         bool selectable) {
  constexpr double kRounding = 1;  // Either may be cut to a whole number.
  const Field& first = fields[0];
  const Field* chosen = &first;
  for (const Field& other : fields.subspan(1)) {
    const string_view unit = WrittenUnit(first);
    bool settled = first.number && other.number && IsKnownUnit(unit) &&
                   IsKnownUnit(WrittenUnit(other)) && !SameUnit(unit, WrittenUnit(other));
    if (settled) {
      const std::optional<double> same = Convert(*other.number, WrittenUnit(other), unit);
      settled = same ? std::abs(*same - *first.number) <= kRounding
                     : !first.label.empty() && other.label.empty();
      if (same && SameUnit(WrittenUnit(other), sensor.unit)) chosen = &other;
    }
    // "nan °C nan °F" is one gap.
    if (!settled &&
        !(MeansNoValue(first.written) && MeansNoValue(other.written) && first.fault.empty())) {
      return Invalid("any of several parts of it could be the reading",
                     selectable ? ": " + AdviseSelector(fields) : "");
    }
  }
  return chosen;
}

absl::StatusOr<std::optional<double>> InOwnUnit(const SensorConfig& sensor, double number,
                                                string_view unit) {
  if (!unit.empty() && sensor.unit.empty() && !IsKnownUnit(unit)) {
    return Invalid(Quoted(unit),
                   " follows its number. If that is its unit, set the sensor's unit to it");
  }
  const bool own_degrees =
      SameUnit(unit, "°") && (SameUnit(sensor.unit, "°C") || SameUnit(sensor.unit, "°F"));
  const std::optional<double> value = unit.empty() || sensor.unit.empty() || own_degrees
                                          ? number
                                          : Convert(number, unit, sensor.unit);
  if (!value) {
    return Invalid("it is in ", Quoted(unit), ", which does not convert to the sensor's unit, ",
                   Quoted(sensor.unit));
  }
  if (std::abs(*value) > kLargestValue)
    return Invalid("a value must lie within ±", FormatNumber(kLargestValue));
  return *value + 0.0;  // Never the -0 of a thermometer just below freezing.
}

ParsedReading StateOfWord(const SensorConfig& config, int sensor, string_view word) {
  const absl::StatusOr<SwitchWord> state = ReadSwitchWord(config, word);
  if (!state.ok()) return {sensor, state.status()};
  return {.sensor = sensor,
          .value = *state == SwitchWord::kOff ? 0.0 : 1.0,
          .press = *state == SwitchWord::kPress};
}

ParsedReading Gap(int sensor) { return {sensor, std::optional<double>()}; }

}  // namespace

string_view WithoutLeadingUnit(const SensorConfig& sensor, string_view text) {
  string_view number = text;
  const bool leads = !sensor.unit.empty() && !absl::ascii_isalnum(sensor.unit.back()) &&
                     absl::ConsumePrefix(&number, sensor.unit) && StartsWithNumber(number);
  return leads ? number : text;
}

ParsedReading ValueOfFields(const Recipients& recipients, int sensor, Fields fields,
                            bool selectable) {
  const SensorConfig& config = recipients.sensors()[sensor];
  const bool is_switch = config.kind == SensorSpec::kSwitch;
  if (absl::Status status = recipients.CheckSender(sensor); !status.ok()) return {sensor, status};
  const absl::StatusOr<const Field*> chosen = ChooseField(config, fields, selectable);
  if (!chosen.ok()) return {sensor, chosen.status()};
  const Field& field = **chosen;
  if (is_switch && field.state && !field.garbled) {
    // The words after it may turn it round, as in "motion over".
    std::string words = field.written;
    for (const std::string& word : field.remark) absl::StrAppend(&words, " ", word);
    return StateOfWord(config, sensor, words);
  }
  // The scanner knows no other word for a reading, and has left it after the label.
  if (is_switch && !field.fault.empty() && field.keyed && !field.garbled &&
      field.remark.size() == field.label.size() + 1) {
    return StateOfWord(config, sensor, field.remark.back());
  }
  if (absl::Status status = CheckNotation(field, selectable); !status.ok()) return {sensor, status};
  if (!field.number) return Gap(sensor);
  if (is_switch) return StateOfWord(config, sensor, field.written + field.unit);
  if (selectable && field.label.empty() && field.HasDecimalComma() && field.unit.empty() &&
      config.unit.empty() && config.field == 0) {
    return {sensor, Invalid(Quoted(field.written), " may be two numbers or one with decimals: ",
                            "set the sensor's field if two, or its unit if one")};
  }
  return {
      sensor, InOwnUnit(config, *field.number, WrittenUnit(field)), {.unit = WrittenUnit(field)}};
}

ParsedReading ValueOfText(const Recipients& recipients, int sensor, string_view text,
                          string_view unit) {
  const SensorConfig& config = recipients.sensors()[sensor];
  if (absl::Status status = recipients.CheckSender(sensor); !status.ok()) return {sensor, status};
  text = absl::StripAsciiWhitespace(text);
  if (MeansNoValue(text)) return Gap(sensor);
  if (config.kind == SensorSpec::kSwitch) return StateOfWord(config, sensor, text);
  text = WithoutLeadingUnit(config, text);
  const Vocabulary vocabulary(recipients.sensors());
  absl::StatusOr<std::vector<Field>> fields = SplitFields(text, {.vocabulary = &vocabulary});
  if (!IsText(text) || !fields.ok() || !fields->front().label.empty() || fields->front().state) {
    const bool is_state = !UsualSwitchWordAt(text).empty();
    return {sensor,
            Invalid(Quoted(text), " is no number",
                    is_state ? ". If the sensor is a switch, set its kind to \"switch\"" : "")};
  }
  if (fields->front().unit.empty()) fields->front().unit = std::string(unit);
  return ValueOfFields(recipients, sensor, *fields, /*selectable=*/false);
}

}  // namespace temblor::gateway
