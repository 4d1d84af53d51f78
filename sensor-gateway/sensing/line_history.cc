#include "sensor-gateway/sensing/line_history.h"

#include <algorithm>

#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/distance.h"
#include "sensor-gateway/formats/units.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

// Few, because a radar changes its label whenever its target starts or stops moving.
constexpr size_t kLabelsKept = 2;
// A long line takes a tenth of a second at 4800 baud.
constexpr std::chrono::milliseconds kRepeatedWithin{500};
constexpr int kReadingsToDoubtUnit = 3;
constexpr double kTellingRatio = 1.25;  // More than the noise on a far wall.

// Whether a reading under `label` casts doubt on one with this notation.
bool IsRival(const std::string& label, const Notation& notation) {
  if (notation.basis == Notation::Basis::kStated || SameName(label, notation.label)) return false;
  const std::vector<string_view> words = absl::StrSplit(label, ' ');
  return notation.basis == Notation::Basis::kPresumed ||
         std::all_of(words.begin(), words.end(), MeansDistance);
}

absl::Status TwoLabels(const std::string& other, const std::string& label) {
  constexpr string_view kAdvice = ": set the sensor's label to the one that is its distance";
  if (other.empty()) return Invalid("the board also prints distances without a label", kAdvice);
  return Invalid("the board also prints ", Quoted(other), kAdvice, ", or to ",
                 Quoted(absl::StrCat(other, "|", label)), " if both are");
}

}  // namespace

absl::Status LabelCheck::Admit(Echo echo, const Notation& notation) {
  if (!echo && notation.label.empty()) {
    // A radar's next target need not have the label of its last.
    if (!labels_.empty()) labels_.pop_front();
    return absl::OkStatus();
  }
  const auto other = std::find_if(labels_.begin(), labels_.end(), [&](const std::string& label) {
    return IsRival(label, notation);
  });
  absl::Status status;
  // The words in front of "out of range" need not be those in front of a number.
  if (other != labels_.end() && (echo || notation.unit_cm))
    status = TwoLabels(*other, notation.label);
  labels_.push_back(notation.label);
  if (labels_.size() > kLabelsKept) labels_.pop_front();
  return status;
}

RepeatCheck::Result RepeatCheck::Observe(Echo echo, const Notation& notation, LocalTime now) {
  if (notation.may_be_comment && echo_ && now - time_ < kRepeatedWithin) {
    echo_.reset();  // A second in a row has no distance to be about.
    units_cm_.clear();
    return Result::kRepeat;
  }
  const bool same = echo && echo_ ? SameDistance(*echo_, *echo) : echo == echo_;
  const bool repeats = same && now - time_ < kRepeatedWithin && !units_cm_.empty() &&
                       notation.unit_cm &&
                       std::count(units_cm_.begin(), units_cm_.end(), notation.unit_cm) == 0;
  Result result = Result::kNew;
  if (repeats) {
    const bool finer = notation.unit_cm < *std::min_element(units_cm_.begin(), units_cm_.end());
    result = finer ? Result::kFinerRepeat : Result::kRepeat;
  } else {
    echo_ = echo;
    time_ = now;
    units_cm_.clear();
  }
  if (notation.unit_cm) units_cm_.push_back(*notation.unit_cm);
  return result;
}

absl::Status SteadyUnitCheck::Admit(const SensorConfig& sensor, const Notation& notation) {
  if (!sensor.unit.empty() || notation.unit.empty()) return absl::OkStatus();
  if (first_.empty()) first_ = notation.unit;
  if (SameUnit(first_, notation.unit)) return absl::OkStatus();
  return Invalid("it is in ", Quoted(notation.unit), ", and earlier ones were in ", Quoted(first_),
                 ": set the sensor's unit");
}

bool UnitCheck::Observe(const SensorConfig& sensor, const Notation& notation) {
  const double number = notation.assumed_cm.value_or(0);
  if (number <= 0) return false;
  found_visitor_ = found_visitor_ || number < sensor.threshold_cm;
  if (found_visitor_ || number <= sensor.high) return false;
  least_ = beyond_range_ == 0 ? number : std::min(least_, number);
  most_ = std::max(most_, number);
  return ++beyond_range_ == kReadingsToDoubtUnit;
}

bool UnitCheck::LikelyWrong() const {
  return !found_visitor_ && beyond_range_ >= kReadingsToDoubtUnit && most_ > kTellingRatio * least_;
}

std::string UnitCheck::Hint(const SensorConfig& sensor) {
  return absl::StrCat(sensor.name,
                      " sends numbers without a unit that, as centimetres, are beyond ",
                      "its range_cm of ", sensor.high,
                      ". Set unit = \"mm\" if they are millimetres, or else unit = \"cm\"");
}

}  // namespace temblor::gateway
