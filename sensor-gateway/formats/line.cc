#include "sensor-gateway/formats/line.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/distance.h"

namespace temblor::gateway {
namespace {

using Fields = std::span<const Field>;
using Words = std::span<const std::string>;

bool IsEsphomeTopic(string_view topic) {
  const std::vector<string_view> levels = absl::StrSplit(topic, '/');
  return levels.size() >= 4 && levels[levels.size() - 3] == "sensor" && levels.back() == "state";
}

// "R0600", in inches, centimetres or millimetres according to the model.
bool IsMaxBotix(string_view line) {
  return (line.size() == 4 || line.size() == 5) && line[0] == 'R' &&
         std::all_of(line.begin() + 1, line.end(), absl::ascii_isdigit);
}

bool HasSelector(const SensorSpec& sensor) { return !sensor.label.empty() || sensor.field > 0; }

bool OnlyMeansDistance(Words label) {
  return std::all_of(label.begin(), label.end(), MeansDistance);
}

string_view WithoutIndex(string_view word) {
  return word.substr(0, word.find_last_not_of("0123456789_-") + 1);
}

// Whether it could stand in any sketch, and so is not some sensor's name: "Sensor 1".
bool IsGeneric(Words label) {
  return std::all_of(label.begin(), label.end(), [](const std::string& word) {
    return MeansDistance(WithoutIndex(word)) ||
           IsOneOf(WithoutIndex(word), {"", "sensor", "measured", "the", "is", "to", "object",
                                        "target", "moving", "stationary"});
  });
}

// Sketches print their settings as they start, and those are lengths too.
absl::Status CheckNotSetting(const Field& field) {
  for (const std::string& word : field.label.empty() ? field.remark : field.label) {
    if (IsOneOf(word, {"limit", "offset", "threshold", "setpoint", "min", "minimum", "max",
                       "maximum", "tolerance", "hysteresis", "calibration"})) {
      return Invalid(Quoted(word), " marks a setting. If it is the distance, ",
                     AdviseSelector({&field, 1}));
    }
  }
  return absl::OkStatus();
}

// How sure it is that a group which names no sensor is a distance.
enum class Likelihood { kNone, kPossible, kStated };

Likelihood LikelihoodOf(Fields group) {
  const Words label = group[0].label;
  if (std::all_of(group.begin(), group.end(), HasOtherUnit) || !CheckNotSetting(group[0]).ok()) {
    return Likelihood::kNone;
  }
  if (OnlyMeansDistance(label)) return label.empty() ? Likelihood::kPossible : Likelihood::kStated;
  const bool mentioned = std::any_of(label.begin(), label.end(), [](const std::string& word) {
    return MeansDistance(WithoutIndex(word));
  });
  return (mentioned && IsGeneric(label)) || group[0].out_of_range ||
                 std::any_of(group.begin(), group.end(), HasLengthUnit)
             ? Likelihood::kPossible
             : Likelihood::kNone;
}

class LineInterpreter {
 public:
  LineInterpreter(const Recipients& recipients, string_view line)
      : recipients_(recipients), sensors_(recipients.sensors()), line_(line) {}

  std::vector<Finding> Run() && {
    const absl::StatusOr<std::vector<Field>> split = Split({});
    if (!split.ok()) return {recipients_.Refuse(split.status())};
    const std::vector<Finding> misses = ReadSelected(*split);

    std::vector<Field> fields = *split;
    std::erase_if(fields, [&](const Field& field) { return IsSelected(field); });
    Normalise(fields);
    std::vector<Fields> nameless;
    const size_t selected = findings_.size();
    bool names = false;
    for (const Fields group : GroupByLabel(fields)) {
      const std::optional<int> named = NamedBy(group[0]);
      names = names || named;
      if (!named) {
        nameless.push_back(group);
      } else if (!WasRead(*named, selected)) {
        findings_.push_back(ReadNamed(*named, group));
      }
    }
    if (!names) {
      // A board may give each label a line of its own, but a position is in every line.
      for (const Finding& miss : misses) {
        if (selected == 0 || !absl::IsNotFound(miss.echo.status())) findings_.push_back(miss);
      }
    }
    if (!nameless.empty()) ReadNameless(nameless, names);
    return std::move(findings_);
  }

 private:
  std::optional<int> NamedBy(const Field& field) const {
    return field.label.empty() ? std::nullopt : recipients_.Named(field.label[0]);
  }

  absl::StatusOr<std::vector<Field>> Split(const Selector& selector) const {
    ASSIGN_OR_RETURN(std::vector<Field> fields, SplitFields(line_, selector));
    VoidFailedDistances(fields);
    return fields;
  }

  void Normalise(std::vector<Field>& fields) const {
    for (Field& field : fields) {
      // A sensor's name is whole, even if it is "door_mm".
      if (field.label.size() != 1 || !NamedBy(field)) SeparateLabelUnit(field);
    }
  }

  // Among the first `count` findings.
  bool WasRead(int sensor, size_t count) const {
    return std::any_of(findings_.begin(), findings_.begin() + count,
                       [&](const Finding& finding) { return finding.sensor == sensor; });
  }

  std::optional<double> CustomUnit() const {
    if (recipients_.origin().via != Origin::Via::kMqtt) return 1;
    return IsEsphomeTopic(recipients_.origin().from) ? std::optional(100.0) : std::nullopt;
  }

  Finding Find(int sensor, Fields group, bool presumed) const {
    Finding finding = recipients_.Find(sensor, ToReading(group), CustomUnit());
    finding.wording.label = absl::StrJoin(group[0].label, " ");
    finding.wording.presumed = presumed;
    finding.wording.may_be_comment = group[0].may_be_comment;
    if (const absl::Status status = CheckNotSetting(group[0]); presumed && !status.ok()) {
      finding.echo = status;
    }
    return finding;
  }

  // Whether the line is for this sensor's label or field to pick from.
  bool Selects(int sensor) const {
    const SensorSpec& spec = sensors_[sensor];
    if (!HasSelector(spec)) return false;
    const std::vector<int>& tied = recipients_.tied();
    if (std::count(tied.begin(), tied.end(), sensor) > 0) return true;
    if (tied.empty() && recipients_.NamelessOwner().value_or(-1) == sensor) return true;
    // Like a name, a label may come from another sensor's board, if that one has no use for it.
    return recipients_.IsUntied(sensor) && std::all_of(tied.begin(), tied.end(), [&](int other) {
             return !spec.label.empty() && !sensors_[other].label.empty() &&
                    !SameName(spec.label, sensors_[other].label);
           });
  }

  // A position alone gives no claim on a line that begins with another sensor's name, unless it
  // comes from this one's own board.
  bool IsAnothersLine(int sensor, Fields whole) const {
    return sensors_[sensor].label.empty() && recipients_.IsUntied(sensor) &&
           NamedBy(whole[0]).value_or(sensor) != sensor;
  }

  bool IsSelected(const Field& field) const {
    return !field.label.empty() &&
           std::any_of(findings_.begin(), findings_.end(), [&](const Finding& finding) {
             const std::string& label = sensors_[finding.sensor.value_or(0)].label;
             return !label.empty() && PickFields({&field, 1}, {label}).ok();
           });
  }

  // Gives the errors of the sensors that found nothing to pick.
  std::vector<Finding> ReadSelected(Fields whole) {
    std::vector<Finding> misses;
    for (const int sensor : recipients_.distances()) {
      if (!Selects(sensor) || IsAnothersLine(sensor, whole)) continue;
      const Selector selector{sensors_[sensor].label, sensors_[sensor].field};
      absl::StatusOr<std::vector<Field>> picked = Split(selector);
      if (picked.ok()) picked = PickFields(*picked, selector);
      if (!picked.ok()) {
        misses.push_back({sensor, picked.status()});
        continue;
      }
      Normalise(*picked);
      const Field& first = picked->front();
      const bool by_position = selector.label.empty();
      if (by_position && NamedBy(first).value_or(sensor) != sensor) continue;
      const bool presumed = by_position && !OnlyMeansDistance(first.label) && !NamedBy(first);
      findings_.push_back(Find(sensor, *picked, presumed));
    }
    return misses;
  }

  Finding ReadNamed(int sensor, Fields group) const {
    const bool plain = OnlyMeansDistance(Words(group[0].label).subspan(1));
    if (!plain && !HasLengthUnit(group[0]) && !group[0].out_of_range) {
      return {sensor, Invalid("it may not be a distance, since it has no unit. If it is, ",
                              AdviseSelector(group.first(1)))};
    }
    return Find(sensor, group, !plain);
  }

  absl::Status UnknownLabel(const Field& field) const {
    return Invalid(FindNamed("sensor", field.label[0], sensors_).status().message(), ". Or else ",
                   AdviseSelector({&field, 1}));
  }

  // `names` is whether the rest of the line names any sensor.
  void ReadNameless(std::span<const Fields> groups, bool names) {
    Likelihood best = Likelihood::kNone;
    for (const Fields group : groups) best = std::max(best, LikelihoodOf(group));
    const absl::StatusOr<int> owner = recipients_.NamelessOwner();
    const bool wanted = owner.ok() && !HasSelector(sensors_[*owner]) &&
                        !WasRead(*owner, findings_.size()) && best != Likelihood::kNone;
    if (!findings_.empty() && !wanted) {
      if (names) ReportMisspelling(groups);
      return;
    }
    std::vector<Fields> candidates;
    std::copy_if(groups.begin(), groups.end(), std::back_inserter(candidates),
                 [&](Fields group) { return LikelihoodOf(group) == best; });
    // In "1: 600 2: out of range", the second shows that the first may be a distance too.
    const Field& first = candidates[0][0];
    if (best == Likelihood::kNone ||
        (best == Likelihood::kPossible && !first.number && !first.label.empty())) {
      candidates.clear();
      std::copy_if(groups.begin(), groups.end(), std::back_inserter(candidates), [](Fields group) {
        return LikelihoodOf(group) != Likelihood::kNone || !HasOtherUnit(group[0]);
      });
    }
    if (candidates.size() > 1) {
      std::vector<Field> all;
      for (const Fields group : candidates) all.insert(all.end(), group.begin(), group.end());
      findings_.push_back(recipients_.Refuse(
          Invalid("any of its numbers could be the distance: ", AdviseSelector(all))));
    } else if (best == Likelihood::kNone) {
      findings_.push_back(
          recipients_.Refuse(WhyNoDistance(candidates.empty() ? groups[0] : candidates[0])));
    } else {
      findings_.push_back(ReadCandidate(candidates[0], owner));
    }
  }

  // A label beside a sensor's name may be another's, misspelt.
  void ReportMisspelling(std::span<const Fields> groups) {
    const std::vector<int>& all = recipients_.distances();
    if (std::all_of(all.begin(), all.end(), [&](int i) { return WasRead(i, findings_.size()); })) {
      return;
    }
    for (const Fields group : groups) {
      if (group[0].label.empty() || HasOtherUnit(group[0])) continue;
      findings_.push_back(recipients_.Refuse(UnknownLabel(group[0])));
    }
  }

  absl::Status WhyNoDistance(Fields group) const {
    if (HasOtherUnit(group[0])) return ToReading(group.first(1)).status();
    RETURN_IF_ERROR(CheckNotSetting(group[0]));
    return UnknownLabel(group[0]);
  }

  Finding ReadCandidate(Fields group, const absl::StatusOr<int>& owner) const {
    const Field& first = group[0];
    // From a board that is known, a length is a distance whatever the language of its label. A
    // sentence such as "Mounted 120 cm above the floor" is not.
    if (!IsGeneric(first.label) &&
        (recipients_.tied().empty() || (first.number && first.in_sentence))) {
      return recipients_.Refuse(UnknownLabel(first));
    }
    if (!owner.ok()) return recipients_.Refuse(owner.status());
    if (first.label.empty() && first.HasDecimalComma() && !HasLengthUnit(first) &&
        !sensors_[*owner].unit_cm && CustomUnit() == 1) {
      return {*owner, Invalid(Quoted(first.written), " may be two numbers or one with decimals: ",
                              "set the sensor's field if two, or its unit if one")};
    }
    return Find(*owner, group, !OnlyMeansDistance(first.label));
  }

  const Recipients& recipients_;
  const std::span<const SensorSpec> sensors_;
  const string_view line_;
  std::vector<Finding> findings_;
};

}  // namespace

std::vector<Finding> InterpretLine(const Recipients& recipients, string_view line) {
  if (!IsMaxBotix(line)) return LineInterpreter(recipients, line).Run();
  const absl::StatusOr<int> owner = recipients.NamelessOwner();
  if (!owner.ok()) return {recipients.Refuse(owner.status())};
  return {recipients.Find(*owner, ParseOneReading(line.substr(1)), std::nullopt)};
}

}  // namespace temblor::gateway
