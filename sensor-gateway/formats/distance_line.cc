#include "sensor-gateway/formats/distance_line.h"

#include <algorithm>

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/selector.h"

namespace temblor::gateway {
namespace {

bool IsEsphomeTopic(string_view topic) {
  const std::vector<string_view> levels = absl::StrSplit(topic, '/');
  return levels.size() >= 4 && levels[levels.size() - 3] == "sensor" && levels.back() == "state";
}

}  // namespace

std::vector<ParsedReading> DistanceLine::Run() && {
  const absl::StatusOr<std::vector<Field>> split = Split({});
  if (!split.ok() && results_.empty()) results_.push_back(recipients_.Refuse(split.status()));
  if (!split.ok()) return std::move(results_);
  const std::vector<ParsedReading> misses = ReadSelected(*split);

  std::vector<Field> fields = Unselected(*split);
  Normalise(fields);
  std::vector<Fields> nameless;
  const size_t selected = results_.size();
  bool names = false;
  const std::vector<Fields> groups = GroupByLabel(fields);
  for (const Fields group : groups) {
    const std::optional<int> named = NamedBy(group[0]);
    names = names || named;
    if (!named) {
      nameless.push_back(group);
    } else if (!WasRead(*named, selected)) {
      // `temblor sensor` sends a name and a distance, whatever the sensor's own board prints.
      const bool stands_in = groups.size() == 1 && group[0].label.size() == 1 && selected == 0;
      results_.push_back(HasSelector(sensors_[*named]) && !stands_in ? Miss(*named, misses)
                                                                     : ReadNamed(*named, group));
    }
  }
  if (!names) {
    // A board may give each label a line of its own, but a position is in every line.
    for (const ParsedReading& miss : misses) {
      if (selected == 0 || !absl::IsNotFound(miss.value.status())) results_.push_back(miss);
    }
  }
  if (!nameless.empty()) ReadNameless(nameless, names);
  return std::move(results_);
}

std::optional<int> DistanceLine::NamedBy(const Field& field) const {
  return field.label.empty() || field.nested ? std::nullopt : recipients_.Named(field.label[0]);
}

absl::StatusOr<std::vector<Field>> DistanceLine::Split(const Selector& selector) const {
  // A distance's position does not depend on what else was found in the line.
  const Vocabulary* const words = selector.position > 0 ? nullptr : vocabulary();
  ASSIGN_OR_RETURN(std::vector<Field> fields,
                   SplitFields(line_, {selector.label, selector.position, words}));
  VoidFailedDistances(fields);
  for (Field& field : fields) {
    if (!field.garbled) continue;
    absl::StrAppend(&field.fault, ". No label or field can skip that",
                    selector.position > 0 ? ", unless the distance is in a cell before it"
                                          : ", unless a comma, tab or \";\" sets it apart");
  }
  return selector.position > 0 ? fields : WithoutAsides(fields);
}

// Leaves out what follows a ";" with no label, and cannot be the distance of the label before.
std::vector<Field> DistanceLine::WithoutAsides(Fields fields) const {
  std::vector<Field> kept;
  const Field* head = fields.data();
  for (const Field& field : fields) {
    if (!field.label.empty()) head = &field;
    const std::optional<int> named = NamedBy(*head);
    const bool aside =
        field.clause != head->clause &&
        (field.garbled || (named && named != recipients_.NamelessOwner().value_or(-1)) ||
         (!head->label.empty() && HasLengthUnit(*head) && field.number && !HasLengthUnit(field)));
    if (!aside) kept.push_back(field);
  }
  return kept;
}

void DistanceLine::Normalise(std::vector<Field>& fields) const {
  for (Field& field : fields) {
    // A sensor's name is whole, even if it is "door_mm".
    if (field.label.size() != 1 || !NamedBy(field)) SeparateLabelUnit(field);
  }
}

// Among the first `count` results.
bool DistanceLine::WasRead(int sensor, size_t count) const {
  return std::any_of(results_.begin(), results_.begin() + count,
                     [&](const ParsedReading& parsed) { return parsed.sensor == sensor; });
}

std::optional<double> DistanceLine::CustomUnit() const {
  if (recipients_.origin().via != Origin::Via::kMqtt) return 1;
  return IsEsphomeTopic(recipients_.origin().from) ? std::optional(100.0) : std::nullopt;
}

ParsedReading DistanceLine::Find(int sensor, Fields group, Basis basis) const {
  ParsedReading parsed = recipients_.Find(sensor, ToReading(group), CustomUnit());
  parsed.notation.label = absl::StrJoin(group[0].label, " ");
  parsed.notation.basis = basis;
  parsed.notation.may_be_comment = group[0].may_be_comment;
  if (basis != Basis::kPresumed || !group[0].fault.empty()) return parsed;
  absl::Status status = CheckIsMeasurement(group[0]);
  status.Update(CheckNamesNoOther(sensor, group[0]));
  if (!status.ok()) parsed.value = status;
  return parsed;
}

absl::Status DistanceLine::CheckNamesNoOther(int sensor, const Field& field) const {
  for (const std::string& word : field.label) {
    if (recipients_.Named(word).value_or(sensor) == sensor) continue;
    return Invalid("the number may be that of the sensor ", Quoted(word), ". If it is ",
                   sensors_[sensor].name, "'s, ", AdviseSelector({&field, 1}));
  }
  return absl::OkStatus();
}

ParsedReading DistanceLine::ReadNamed(int sensor, Fields group) const {
  const Field& first = group[0];
  if (sensors_[sensor].is_value_or_switch()) {
    return {sensor, Invalid("more words follow the sensor's name. If the reading is its, ",
                            AdviseSelector(group.first(1)))};
  }
  const bool plain = OnlyMeansDistance(Words(first.label).subspan(1));
  if (!plain && !HasLengthUnit(first) && !first.out_of_range && first.fault.empty() &&
      CheckIsMeasurement(first).ok()) {
    return {sensor, Invalid("it may not be a distance, since it has no unit. If it is, ",
                            AdviseSelector(group.first(1)))};
  }
  return Find(sensor, group, plain ? Basis::kStated : Basis::kPresumed);
}

}  // namespace temblor::gateway
