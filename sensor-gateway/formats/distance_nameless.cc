#include <algorithm>

#include "engine/core/names.h"
#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/distance_line.h"
#include "sensor-gateway/formats/selector.h"

namespace temblor::gateway {

absl::Status DistanceLine::UnknownLabel(const Field& field) const {
  const absl::Status unknown = FindNamed("sensor", field.label[0], sensors_).status();
  return Invalid(unknown.ok() ? "it may be another number's label" : unknown.message(),
                 ". Or else ", AdviseSelector({&field, 1}));
}

// `names` is whether the rest of the line names any sensor.
void DistanceLine::ReadNameless(std::span<const Fields> groups, bool names) {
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
void DistanceLine::ReportMisspelling(std::span<const Fields> groups) {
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

absl::Status DistanceLine::WhyNoDistance(Fields group) const {
  if (HasOtherUnit(group[0]) || !group[0].fault.empty()) return ToReading(group.first(1)).status();
  RETURN_IF_ERROR(CheckIsMeasurement(group[0]));
  return UnknownLabel(group[0]);
}

ParsedReading DistanceLine::ReadCandidate(Fields group, std::span<const Fields> all,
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
  const std::vector<int>& others = recipients_.tied_values();
  if (first.label.empty() && !HasLengthUnit(first) &&
      std::any_of(others.begin(), others.end(), [&](int i) { return sensors_[i].label.empty(); })) {
    return recipients_.Refuse(Recipients::NamesNoneOfSeveral());
  }
  if (first.label.empty() && first.HasDecimalComma() && !HasLengthUnit(first) &&
      !sensors_[*owner].unit_cm && CustomUnit() == 1) {
    return {*owner, Invalid(Quoted(first.written), " may be two numbers or one with decimals: ",
                            "set the sensor's field if two, or its unit if one")};
  }
  return Find(*owner, group, BasisOf(first.label));
}

}  // namespace temblor::gateway
