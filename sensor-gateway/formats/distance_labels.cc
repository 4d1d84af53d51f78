#include "sensor-gateway/formats/distance_labels.h"

#include <algorithm>

#include "engine/core/names.h"
#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/selector.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

string_view WithoutIndex(string_view word) {
  return word.substr(0, word.find_last_not_of("0123456789_-") + 1);
}

}  // namespace

bool OnlyMeansDistance(Words label) {
  return std::all_of(label.begin(), label.end(), MeansDistance);
}

Basis BasisOf(Words label) {
  if (!OnlyMeansDistance(label)) return Basis::kPresumed;
  const auto is_plain = [](const std::string& word) { return IsOneOf(word, {"distance"}); };
  return label.empty() || std::any_of(label.begin(), label.end(), is_plain) ? Basis::kStated
                                                                            : Basis::kSynonym;
}

bool IsGeneric(Words label) {
  return std::all_of(label.begin(), label.end(), [](const std::string& word) {
    return MeansDistance(WithoutIndex(word)) ||
           IsOneOf(WithoutIndex(word), {"", "sensor", "measured", "the", "is", "to", "object",
                                        "target", "moving", "stationary"});
  });
}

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

bool IsSeries(std::span<const Fields> groups) {
  return std::adjacent_find(groups.begin(), groups.end(), [](Fields a, Fields b) {
           return a[0].label.empty() || !SameLabel(a[0].label, b[0].label) ||
                  a.back().clause == b[0].clause;
         }) == groups.end();
}

}  // namespace temblor::gateway
