#include "sensor-gateway/formats/distance.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/selector.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

const std::string& UnitOf(const Field& field) {
  return field.unit.empty() ? field.label_unit : field.unit;
}

// "in" and "m" are also words of their own.
bool IsSurelyLength(string_view word) { return UnitCm(word) && !IsOneOf(word, {"in", "m"}); }

bool ReportsFailure(std::span<const std::string> remark) {
  if (remark.size() == 1) return MeansFailure(remark[0]);
  // "Range status" is about the distance, and "WiFi status" is not.
  const auto subject = std::find_if_not(remark.begin(), remark.end(), MeansDistance);
  return subject != remark.end() && IsOneOf(*subject, {"status"}) &&
         std::any_of(subject, remark.end(), [](const std::string& word) {
           return IsOneOf(word, {"fail", "failed", "invalid"});
         });
}

absl::StatusOr<Reading> ReadField(const Field& field, bool selectable) {
  if (!field.fault.empty()) return Invalid(field.fault);
  for (const std::string* unit : {&field.unit, &field.label_unit}) {
    if (!unit->empty() && !UnitCm(*unit)) return Invalid(Quoted(*unit), " is not mm, cm, m or in");
  }
  const Reading reading{field.label, field.number, UnitCm(UnitOf(field))};
  if (!field.label_unit.empty() && UnitCm(field.label_unit) != reading.unit_cm) {
    return Invalid("it has two units");
  }
  if (field.HasDecimalComma() && field.written.size() - field.written.find(',') == 4 &&
      std::abs(field.number.value_or(0)) >= 1 && reading.unit_cm != UnitCm("m")) {
    return Invalid("the comma in ", Quoted(field.written), " may mark decimals or thousands",
                   selectable && field.unit.empty()
                       ? ". If it separates two numbers, set the sensor's field"
                       : "");
  }
  return reading;
}

}  // namespace

std::pair<string_view, string_view> SplitUnitSuffix(string_view word) {
  for (size_t at = 1; at < word.size(); ++at) {
    const string_view stem = word.substr(0, at);
    const string_view unit = word.substr(word[at] == '_' ? at + 1 : at);
    if (word[at] != '_' && !(absl::ascii_isupper(word[at]) && absl::ascii_islower(stem.back()))) {
      continue;
    }
    if (IsSurelyLength(unit) || (MeansDistance(stem) && (UnitCm(unit) || IsOtherRangeUnit(unit)))) {
      return {stem, unit};
    }
  }
  return {word, {}};
}

void SeparateLabelUnit(Field& field) {
  if (!field.label_unit.empty()) return;
  if (field.label.size() == 1 && IsSurelyLength(field.label[0])) {
    field.label_unit = std::exchange(field.label, {})[0];
  }
  for (std::string& word : field.label) {
    const auto [stem, unit] = SplitUnitSuffix(word);
    if (unit.empty()) continue;
    field.label_unit = std::string(unit);
    word.resize(stem.size());
  }
}

void VoidFailedDistances(std::span<Field> fields) {
  Field* distance = fields.data();
  for (Field& field : fields) {
    if (field.fault.empty() &&
        (HasLengthUnit(field) || (field.label.size() == 1 && MeansDistance(field.label[0])))) {
      distance = &field;
    }
    if (ReportsFailure(field.remark)) distance->number.reset();
  }
}

bool HasLengthUnit(const Field& field) { return UnitCm(UnitOf(field)).has_value(); }

bool HasOtherUnit(const Field& field) { return !UnitOf(field).empty() && !HasLengthUnit(field); }

// Both may be cut to whole numbers, and the divisors in Arduino's example differ by half a percent.
bool SameDistance(double a, double b) { return std::abs(a - b) <= 2.54 + 1 + 0.02 * std::abs(a); }

std::vector<std::span<const Field>> GroupByLabel(std::span<const Field> fields) {
  std::vector<std::span<const Field>> groups;
  for (const Field& field : fields) {
    const auto restates = [&](const Field& first) {
      return SameLabel(field.label, first.label) && !UnitOf(field).empty() &&
             !UnitOf(first).empty() && UnitCm(UnitOf(field)) != UnitCm(UnitOf(first));
    };
    const Field* head = groups.empty() ? nullptr : groups.back().data();
    if (head != nullptr && (head->fault.empty() || head->clause == field.clause) &&
        (field.label.empty() || restates(*head))) {
      groups.back() = {groups.back().data(), groups.back().size() + 1};
    } else {
      groups.emplace_back(&field, 1);
    }
  }
  return groups;
}

absl::StatusOr<Reading> ToReading(std::span<const Field> fields, bool selectable) {
  const auto advice = [&] { return selectable ? ": " + AdviseSelector(fields) : ""; };
  const auto ambiguous = [&] {
    return Invalid("any of its numbers could be the distance", advice());
  };
  const auto first = std::find_if_not(fields.begin(), fields.end(), HasOtherUnit);
  if (first == fields.end()) return ReadField(fields[0], selectable);
  // The inches of "5 ft 3 in" are not the distance.
  if (first != fields.begin() && first->label.empty()) return ambiguous();
  ASSIGN_OR_RETURN(Reading reading, ReadField(*first, selectable));
  for (const Field& field : std::span(first + 1, fields.end())) {
    if (HasOtherUnit(field)) continue;
    // Arduino's Ping example gives each distance twice. That is one reading, in the finer unit.
    ASSIGN_OR_RETURN(const Reading other, ReadField(field, selectable));
    if (!reading.unit_cm || !other.unit_cm || other.unit_cm == reading.unit_cm) return ambiguous();
    if (!reading.number || !other.number) {
      reading.number.reset();
    } else if (!SameDistance(*reading.number * *reading.unit_cm, *other.number * *other.unit_cm)) {
      return Invalid("its two distances differ", advice());
    } else if (other.unit_cm < reading.unit_cm) {
      reading = {reading.label, other.number, other.unit_cm};
    }
  }
  return reading;
}

absl::StatusOr<Reading> ParseOneReading(string_view text) {
  if (!IsText(text)) return Invalid("it is not text");
  ASSIGN_OR_RETURN(std::vector<Field> fields, SplitFields(absl::StripAsciiWhitespace(text)));
  std::for_each(fields.begin(), fields.end(), SeparateLabelUnit);
  VoidFailedDistances(fields);
  if (GroupByLabel(fields).size() > 1) return Invalid("there is more than one reading");
  return ToReading(fields, /*selectable=*/false);
}

}  // namespace temblor::gateway
