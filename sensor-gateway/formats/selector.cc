#include "sensor-gateway/formats/selector.h"

#include <algorithm>
#include <utility>

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/words.h"

namespace temblor::gateway {
namespace {

constexpr size_t kMostLabelsAdvised = 6;

std::string ListLabels(std::span<const Field> fields) {
  std::vector<std::string> labels;
  for (const Field& field : fields) {
    if (field.label.empty() || labels.size() == kMostLabelsAdvised) continue;
    std::string label = Quoted(absl::StrJoin(field.label, " "));
    if (std::count(labels.begin(), labels.end(), label) == 0) labels.push_back(std::move(label));
  }
  return absl::StrJoin(labels, " or ");
}

// Each is read as a line is, so that "Distance (mm):" may be copied from one.
absl::StatusOr<std::vector<Field>> ParseLabels(const Selector& selector) {
  std::vector<Field> examples;
  for (const string_view label : absl::StrSplit(selector.label, '|')) {
    const auto example =
        SplitFields(absl::StrCat(label, ": 0"), {.vocabulary = selector.vocabulary});
    if (!example.ok() || example->size() != 1 || example->front().number != 0) {
      return Invalid("no line can have the label ", Quoted(label),
                     ", since part of it reads as a value: set the sensor's field instead");
    }
    examples.push_back(example->front());
  }
  return examples;
}

absl::StatusOr<std::vector<Field>> PickByLabel(std::span<const Field> fields,
                                               const Selector& selector) {
  ASSIGN_OR_RETURN(const std::vector<Field> examples, ParseLabels(selector));
  std::vector<Field> picked;
  bool wanted = false;
  for (const Field& field : fields) {
    if (!field.label.empty() && !(wanted && selector.position > 0)) {
      wanted = std::any_of(examples.begin(), examples.end(), [&](const Field& example) {
        return SameLabel(field.label, example.label);
      });
      // In "DIST,15,60", the label has a cell of its own.
      const bool only_label =
          !field.fault.empty() && !field.keyed && !field.garbled && !field.state;
      if (selector.position > 0 && only_label) continue;
    }
    if (wanted) picked.push_back(field);
  }
  if (!picked.empty()) return picked;
  const std::string others = ListLabels(fields);
  return absl::NotFoundError(absl::StrCat("no number in it has the label ", Quoted(selector.label),
                                          others.empty() ? "" : ", only ", others));
}

}  // namespace

absl::StatusOr<std::vector<Field>> PickFields(std::span<const Field> fields,
                                              const Selector& selector) {
  std::vector<Field> picked(fields.begin(), fields.end());
  if (fields.size() == 1 && fields[0].label.empty() && !fields[0].number && !fields[0].state) {
    return picked;
  }
  if (!selector.label.empty()) {
    ASSIGN_OR_RETURN(picked, PickByLabel(fields, selector));
  }
  if (selector.position == 0) return picked;
  if (std::cmp_greater(selector.position, picked.size())) {
    if (picked.back().garbled) return Invalid(picked.back().fault);
    return Invalid("it has ", Counted(picked.size(), "number"), ", and the sensor's field is ",
                   selector.position);
  }
  picked.resize(selector.position);
  return picked;
}

std::string AdviseSelector(std::span<const Field> fields) {
  for (auto field = fields.begin(); field != fields.end(); ++field) {
    const auto same = [&](const Field& other) { return SameLabel(field->label, other.label); };
    const bool maybe_two = field->HasDecimalComma() && field->unit.empty();
    if (field->label.empty() || maybe_two || std::any_of(fields.begin(), field, same)) {
      return "set the sensor's field to its position in the line, from 1";
    }
  }
  return absl::StrCat("set the sensor's label to ", ListLabels(fields));
}

}  // namespace temblor::gateway
