#include "sensor-gateway/formats/line.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/selector.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

using Basis = Notation::Basis;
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

bool HasSelector(const SensorConfig& sensor) { return !sensor.label.empty() || sensor.field > 0; }

bool OnlyMeansDistance(Words label) {
  return std::all_of(label.begin(), label.end(), MeansDistance);
}

// For a label that names no sensor.
Basis BasisOf(Words label) {
  if (!OnlyMeansDistance(label)) return Basis::kPresumed;
  const auto is_plain = [](const std::string& word) { return IsOneOf(word, {"distance"}); };
  return label.empty() || std::any_of(label.begin(), label.end(), is_plain) ? Basis::kStated
                                                                            : Basis::kSynonym;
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

// Sketches print their settings as they start, and those are lengths too. Others print error codes.
absl::Status CheckIsMeasurement(const Field& field) {
  if (const auto word = std::find_if(field.label.begin(), field.label.end(), MeansFailure);
      word != field.label.end()) {
    return Invalid(Quoted(*word), " reports an error, so the number after it is no distance");
  }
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
  if (std::all_of(group.begin(), group.end(), HasOtherUnit) || !CheckIsMeasurement(group[0]).ok()) {
    return Likelihood::kNone;
  }
  // "Distance: ?" shows that the length beside it is something else.
  if (!group[0].fault.empty()) {
    if (label.empty() || !OnlyMeansDistance(label)) return Likelihood::kNone;
    return BasisOf(label) == Basis::kStated ? Likelihood::kStated : Likelihood::kPossible;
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

// Whether the groups are one reading after another: "Distance: 68 cm; Distance: 69 cm".
bool IsSeries(std::span<const Fields> groups) {
  return std::adjacent_find(groups.begin(), groups.end(), [](Fields a, Fields b) {
           return a[0].label.empty() || !SameLabel(a[0].label, b[0].label) ||
                  a.back().clause == b[0].clause;
         }) == groups.end();
}

class LineInterpreter {
 public:
  LineInterpreter(const Recipients& recipients, string_view line)
      : recipients_(recipients), sensors_(recipients.sensors()), line_(line) {}

  std::vector<ParsedReading> Run() && {
    const absl::StatusOr<std::vector<Field>> split = Split({});
    if (!split.ok()) return {recipients_.Refuse(split.status())};
    const std::vector<ParsedReading> misses = ReadSelected(*split);

    std::vector<Field> fields = *split;
    std::erase_if(fields, [&](const Field& field) { return IsSelected(field); });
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
        if (selected == 0 || !absl::IsNotFound(miss.echo.status())) results_.push_back(miss);
      }
    }
    if (!nameless.empty()) ReadNameless(nameless, names);
    return std::move(results_);
  }

 private:
  std::optional<int> NamedBy(const Field& field) const {
    return field.label.empty() || field.nested ? std::nullopt : recipients_.Named(field.label[0]);
  }

  absl::StatusOr<std::vector<Field>> Split(const Selector& selector) const {
    ASSIGN_OR_RETURN(std::vector<Field> fields, SplitFields(line_, selector));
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
  std::vector<Field> WithoutAsides(Fields fields) const {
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

  void Normalise(std::vector<Field>& fields) const {
    for (Field& field : fields) {
      // A sensor's name is whole, even if it is "door_mm".
      if (field.label.size() != 1 || !NamedBy(field)) SeparateLabelUnit(field);
    }
  }

  // Among the first `count` results.
  bool WasRead(int sensor, size_t count) const {
    return std::any_of(results_.begin(), results_.begin() + count,
                       [&](const ParsedReading& parsed) { return parsed.sensor == sensor; });
  }

  std::optional<double> CustomUnit() const {
    if (recipients_.origin().via != Origin::Via::kMqtt) return 1;
    return IsEsphomeTopic(recipients_.origin().from) ? std::optional(100.0) : std::nullopt;
  }

  ParsedReading Find(int sensor, Fields group, Basis basis) const {
    ParsedReading parsed = recipients_.Find(sensor, ToReading(group), CustomUnit());
    parsed.notation.label = absl::StrJoin(group[0].label, " ");
    parsed.notation.basis = basis;
    parsed.notation.may_be_comment = group[0].may_be_comment;
    if (basis != Basis::kPresumed || !group[0].fault.empty()) return parsed;
    absl::Status status = CheckIsMeasurement(group[0]);
    status.Update(CheckNamesNoOther(sensor, group[0]));
    if (!status.ok()) parsed.echo = status;
    return parsed;
  }

  absl::Status CheckNamesNoOther(int sensor, const Field& field) const {
    for (const std::string& word : field.label) {
      if (recipients_.Named(word).value_or(sensor) == sensor) continue;
      return Invalid("the number may be that of the sensor ", Quoted(word), ". If it is ",
                     sensors_[sensor].name, "'s, ", AdviseSelector({&field, 1}));
    }
    return absl::OkStatus();
  }

  // Between spaces, a word with no ":" may as well stand for a number: "15 OOR 60".
  absl::Status CheckCountable(Fields counted) const {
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

  absl::StatusOr<std::vector<Field>> Pick(const Selector& selector) const {
    ASSIGN_OR_RETURN(const std::vector<Field> fields, Split(selector));
    ASSIGN_OR_RETURN(std::vector<Field> picked, PickFields(fields, selector));
    Normalise(picked);
    if (selector.position == 0) return picked;
    RETURN_IF_ERROR(CheckCountable(Fields(picked).subspan(selector.label.empty() ? 0 : 1)));
    return std::vector{picked.back()};
  }

  // Whether the line is for this sensor's label or field to pick from.
  bool Selects(int sensor) const {
    const SensorConfig& config = sensors_[sensor];
    if (!HasSelector(config)) return false;
    const std::vector<int>& tied = recipients_.tied();
    if (std::count(tied.begin(), tied.end(), sensor) > 0) return true;
    if (tied.empty() && recipients_.NamelessOwner().value_or(-1) == sensor) return true;
    // Like a name, a label may come from another sensor's board, if that one has no use for it.
    return recipients_.IsUntied(sensor) && std::all_of(tied.begin(), tied.end(), [&](int other) {
             return !config.label.empty() && !sensors_[other].label.empty() &&
                    !SameName(config.label, sensors_[other].label);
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
           std::any_of(results_.begin(), results_.end(), [&](const ParsedReading& parsed) {
             const std::string& label = sensors_[parsed.sensor.value_or(0)].label;
             return !label.empty() && PickFields({&field, 1}, {label}).ok();
           });
  }

  // Gives the errors of the sensors that found nothing to pick.
  std::vector<ParsedReading> ReadSelected(Fields whole) {
    std::vector<ParsedReading> misses;
    for (const int sensor : recipients_.distances()) {
      if (!Selects(sensor) || IsAnothersLine(sensor, whole)) continue;
      const Selector selector{sensors_[sensor].label, sensors_[sensor].field};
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

  ParsedReading Miss(int sensor, std::span<const ParsedReading> misses) const {
    for (const ParsedReading& miss : misses) {
      if (miss.sensor == sensor) return miss;
    }
    return {sensor, Invalid(sensors_[sensor].name, " has a label or field, which reads only the ",
                            "lines of its own sender, port or topic")};
  }

  ParsedReading ReadNamed(int sensor, Fields group) const {
    const Field& first = group[0];
    const bool plain = OnlyMeansDistance(Words(first.label).subspan(1));
    if (!plain && !HasLengthUnit(first) && !first.out_of_range && first.fault.empty() &&
        CheckIsMeasurement(first).ok()) {
      return {sensor, Invalid("it may not be a distance, since it has no unit. If it is, ",
                              AdviseSelector(group.first(1)))};
    }
    return Find(sensor, group, plain ? Basis::kStated : Basis::kPresumed);
  }

  absl::Status UnknownLabel(const Field& field) const {
    const absl::Status unknown = FindNamed("sensor", field.label[0], sensors_).status();
    return Invalid(unknown.ok() ? "it may be another number's label" : unknown.message(),
                   ". Or else ", AdviseSelector({&field, 1}));
  }

  // `names` is whether the rest of the line names any sensor.
  void ReadNameless(std::span<const Fields> groups, bool names) {
    Likelihood best = Likelihood::kNone;
    for (const Fields group : groups) best = std::max(best, LikelihoodOf(group));
    const absl::StatusOr<int> owner = recipients_.NamelessOwner();
    const bool wanted = owner.ok() && !HasSelector(sensors_[*owner]) &&
                        !WasRead(*owner, results_.size()) && best != Likelihood::kNone;
    if (!results_.empty() && !wanted) {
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
        return LikelihoodOf(group) != Likelihood::kNone ||
               (!HasOtherUnit(group[0]) && group[0].fault.empty());
      });
    }
    if (candidates.size() > 1 && (best == Likelihood::kNone || !IsSeries(candidates))) {
      std::vector<Field> all;
      for (const Fields group : candidates) all.insert(all.end(), group.begin(), group.end());
      results_.push_back(recipients_.Refuse(
          Invalid("any of its numbers could be the distance: ", AdviseSelector(all))));
    } else if (best == Likelihood::kNone) {
      results_.push_back(
          recipients_.Refuse(WhyNoDistance(candidates.empty() ? groups[0] : candidates[0])));
    } else {
      for (const Fields group : candidates) results_.push_back(ReadCandidate(group, groups, owner));
    }
  }

  // A label beside a sensor's name may be another's, misspelt.
  void ReportMisspelling(std::span<const Fields> groups) {
    const std::vector<int>& all = recipients_.distances();
    if (std::all_of(all.begin(), all.end(), [&](int i) { return WasRead(i, results_.size()); })) {
      return;
    }
    for (const Fields group : groups) {
      const Field& first = group[0];
      if (first.label.empty() || HasOtherUnit(first) || first.nested || !first.fault.empty())
        continue;
      results_.push_back(recipients_.Refuse(UnknownLabel(first)));
    }
  }

  absl::Status WhyNoDistance(Fields group) const {
    if (HasOtherUnit(group[0]) || !group[0].fault.empty())
      return ToReading(group.first(1)).status();
    RETURN_IF_ERROR(CheckIsMeasurement(group[0]));
    return UnknownLabel(group[0]);
  }

  ParsedReading ReadCandidate(Fields group, std::span<const Fields> all,
                              const absl::StatusOr<int>& owner) const {
    const Field& first = group[0];
    const auto hides = [&](Fields other) {
      return other.data() != group.data() && other.back().garbled &&
             other.back().clause == first.clause;
    };
    if (LikelihoodOf(group) != Likelihood::kStated && std::any_of(all.begin(), all.end(), hides)) {
      return recipients_.Refuse(Invalid("a stray character may hide its distance. If not, ",
                                        AdviseSelector(group.first(1))));
    }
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
    return Find(*owner, group, BasisOf(first.label));
  }

  const Recipients& recipients_;
  const std::span<const SensorConfig> sensors_;
  const string_view line_;
  std::vector<ParsedReading> results_;
};

}  // namespace

std::vector<ParsedReading> InterpretLine(const Recipients& recipients, string_view line) {
  const string_view bare = absl::StripAsciiWhitespace(line);
  if (!IsMaxBotix(bare)) return LineInterpreter(recipients, line).Run();
  const absl::StatusOr<int> owner = recipients.NamelessOwner();
  if (!owner.ok()) return {recipients.Refuse(owner.status())};
  return {recipients.Find(*owner, ParseOneReading(bare.substr(1)), std::nullopt)};
}

}  // namespace temblor::gateway
