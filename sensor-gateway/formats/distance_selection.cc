#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/distance_line.h"
#include "sensor-gateway/formats/selector.h"

namespace temblor::gateway {

// Between spaces, a word with no ":" may as well stand for a number: "15 OOR 60".
absl::Status DistanceLine::CheckCountable(Fields counted) const {
  if (absl::StripAsciiWhitespace(line_).find_first_of(",;|\t") != string_view::npos) {
    return absl::OkStatus();
  }
  for (const Field& field : counted) {
    if (field.keyed || field.garbled || IsGeneric(field.label) ||
        (field.label.size() == 1 && NamedBy(field))) {
      continue;
    }
    return Invalid(Quoted(absl::StrJoin(field.label, " ")),
                   " may stand in the place of a number. If it is a label, ",
                   AdviseSelector({&field, 1}), ", and count its field from there");
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Field>> DistanceLine::Pick(const Selector& selector) const {
  ASSIGN_OR_RETURN(const std::vector<Field> fields, Split(selector));
  ASSIGN_OR_RETURN(std::vector<Field> picked, PickFields(fields, selector));
  Normalise(picked);
  if (selector.position == 0) return picked;
  RETURN_IF_ERROR(CheckCountable(Fields(picked).subspan(selector.label.empty() ? 0 : 1)));
  return std::vector{picked.back()};
}

// Whether the line is for this sensor's label or field to pick from.
bool DistanceLine::Selects(int sensor) const {
  const SensorConfig& config = sensors_[sensor];
  if (!HasSelector(config)) return false;
  const std::vector<int>& tied = recipients_.tied();
  if (std::count(tied.begin(), tied.end(), sensor) > 0) return true;
  if (tied.empty() && recipients_.NamelessOwner().value_or(-1) == sensor) return true;
  if (config.label.empty() && !recipients_.tied_values().empty()) return false;
  // Like a name, a label may come from another sensor's board, if that one has no use for it.
  return recipients_.IsUntied(sensor) && std::all_of(tied.begin(), tied.end(), [&](int other) {
           return !config.label.empty() && !sensors_[other].label.empty() &&
                  !SameName(config.label, sensors_[other].label);
         });
}

// A position alone gives no claim on a line that begins with another sensor's name, unless it
// comes from this one's own board.
bool DistanceLine::IsAnothersLine(int sensor, Fields whole) const {
  return sensors_[sensor].label.empty() && recipients_.IsUntied(sensor) &&
         NamedBy(whole[0]).value_or(sensor) != sensor;
}

// The sensor that has been read by this field's label.
std::optional<int> DistanceLine::SelectorOf(const Field& field) const {
  for (const ParsedReading& parsed : results_) {
    const SensorConfig& sensor = sensors_[parsed.sensor.value_or(0)];
    const bool by_name = sensor.is_value_or_switch() && sensor.label.empty();
    const Selector selector{by_name ? sensor.name : sensor.label, 0, vocabulary()};
    if (!selector.label.empty() && PickFields({&field, 1}, selector).ok()) return parsed.sensor;
  }
  return std::nullopt;
}

std::vector<Field> DistanceLine::Unselected(Fields fields) const {
  std::vector<Field> kept;
  bool of_value = false;  // The "23 in" of "Water: 60 cm 23 in" is the water's too.
  for (const Field& field : fields) {
    std::optional<int> sensor;
    if (!field.label.empty()) {
      sensor = SelectorOf(field);
      of_value = sensor && sensors_[*sensor].is_value_or_switch();
    }
    if (!sensor && !of_value) kept.push_back(field);
  }
  return kept;
}

// Gives the errors of the sensors that found nothing to pick.
std::vector<ParsedReading> DistanceLine::ReadSelected(Fields whole) {
  std::vector<ParsedReading> misses;
  for (const int sensor : recipients_.distances()) {
    if (!Selects(sensor) || IsAnothersLine(sensor, whole)) continue;
    const Selector selector{sensors_[sensor].label, sensors_[sensor].field, vocabulary()};
    const absl::StatusOr<std::vector<Field>> picked = Pick(selector);
    if (!picked.ok()) {
      misses.push_back({sensor, picked.status()});
      continue;
    }
    const Field& first = picked->front();
    const bool by_position = selector.label.empty();
    if (by_position && NamedBy(first).value_or(sensor) != sensor) continue;
    const bool stated = !by_position || (first.label.size() == 1 && NamedBy(first));
    results_.push_back(Find(sensor, *picked, stated ? Basis::kStated : BasisOf(first.label)));
  }
  return misses;
}

ParsedReading DistanceLine::Miss(int sensor, std::span<const ParsedReading> misses) const {
  for (const ParsedReading& miss : misses) {
    if (miss.sensor == sensor) return miss;
  }
  return {sensor, Invalid(sensors_[sensor].name, " has a label or field, which reads only the ",
                          "lines of its own sender, port or topic")};
}

}  // namespace temblor::gateway
