#include "engine/scene/part_settings.h"

#include <algorithm>

namespace temblor {
namespace {

using Source = Value::Source;

// Whether every item is the same, however much of the list is written out.
bool SameItems(const Value& a, const Value& b) {
  for (size_t i = 0; i < std::max(a.items.size(), b.items.size()); ++i) {
    if (a.item(i) != b.item(i)) return false;
  }
  return a.number == b.number;
}

// Tries every mix of the values of `cycles`.
std::optional<Conflict> CheckEach(const Constraint& constraint,
                                  std::span<const Cycle* const> cycles, Parameters& parameters) {
  if (cycles.empty()) return constraint.check(parameters);
  for (const double number : cycles.front()->values) {
    parameters.at(cycles.front()->row).number = number;
    if (auto conflict = CheckEach(constraint, cycles.subspan(1), parameters)) return conflict;
  }
  return std::nullopt;
}

}  // namespace

PartSettings::PartSettings(const PartSpec& spec) : spec_(&spec), parameters_(spec.parameters) {
  SetCombination(spec.first_combination);
}

Value PartSettings::Unset(int row) const {
  const Value& in_scene = spec_->parameters.at(row);
  for (size_t i = 0; i < spec_->cycles.size() && !in_scene.pinned(); ++i) {
    const Cycle& cycle = spec_->cycles[i];
    if (cycle.row != row) continue;
    return {.number = cycle.values[CombinationIndices(spec_->cycles, combination_)[i]],
            .source = Source::kCombination};
  }
  return in_scene;
}

std::string PartSettings::Format(int row) const {
  const Parameter& parameter = parameters_.table()[row];
  Value value = at(row);
  if (!value.items.empty() && value.number != parameter.initial && spec_->model->items != nullptr) {
    const size_t count = spec_->model->items(parameters_, parameter.name).count;
    value.items.resize(std::max(value.items.size(), count), value.number);
  }
  return FormatValue(parameter, value);
}

void PartSettings::Apply(const Input& input, const Resolved& found, Source by) {
  if (input.kind == Input::Kind::kCombination)
    return SetCombination(static_cast<int>(input.values[0]));
  Value& value = parameters_.at(found.row);
  if (input.kind == Input::Kind::kSet || input.kind == Input::Kind::kHold) {
    value.Assign(found.item, input.values[0], input.kind == Input::Kind::kSet ? by : Source::kHold);
  } else if (input.kind == Input::Kind::kSetList) {
    value.items = input.values;
    value.source = by;
  } else if (input.kind == Input::Kind::kCycle) {
    Put(found.row, {.source = Source::kCombination});
  } else if (const std::optional<Source> credited = CreditedBy(input)) {
    if (value.source == Source::kHand) value.source = *credited;
  } else {
    const Value unset = Unset(found.row);
    if (found.item && value.item(*found.item) != unset.item(*found.item)) {
      value.Assign(found.item, unset.item(*found.item), by);
    }
    if (!found.item || SameItems(value, unset)) value = unset;
  }
}

void PartSettings::Put(int row, Value value) {
  parameters_.at(row) = std::move(value);
  if (!at(row).pinned()) SetCombination(combination_);
}

void PartSettings::SetCombination(int combination) {
  combination_ = combination;
  const std::vector<int> indices = CombinationIndices(spec_->cycles, combination);
  for (size_t i = 0; i < indices.size(); ++i) {
    const Cycle& cycle = spec_->cycles[i];
    Value& value = parameters_.at(cycle.row);
    if (!value.pinned())
      value = {.number = cycle.values[indices[i]], .source = Source::kCombination};
  }
}

bool PartSettings::SetByRoute(int row, std::optional<int> item, double number) {
  Value& value = parameters_.at(row);
  const bool same = value.pinned() && (item ? value.item(*item) == number
                                            : value.items.empty() && value.number == number);
  if (!same) value.Assign(item, number, Source::kRoute);
  value.source = Source::kRoute;
  return !same;
}

std::optional<Conflict> PartSettings::FindConflict(
    const std::optional<std::vector<int>>& rows) const {
  for (const Constraint& constraint : spec_->model->constraints) {
    const auto is_read = [&](int row) {
      const std::vector<std::string>& reads = constraint.reads;
      return std::find(reads.begin(), reads.end(), parameters_.table()[row].name) != reads.end();
    };
    if (rows && std::none_of(rows->begin(), rows->end(), is_read)) continue;
    std::vector<const Cycle*> varied;
    for (const Cycle& cycle : spec_->cycles) {
      if (Cycles(cycle.row) && is_read(cycle.row)) varied.push_back(&cycle);
    }
    Parameters tried = parameters_;
    if (auto conflict = CheckEach(constraint, varied, tried)) return conflict;
  }
  return std::nullopt;
}

std::optional<Source> CreditedBy(const Input& input) {
  if (input.kind == Input::Kind::kCreditCue) return Source::kCue;
  if (input.kind == Input::Kind::kCreditRoute) return Source::kRoute;
  return std::nullopt;
}

std::vector<Input> InputsFor(const PartSpec& spec, int row, const Value& value) {
  const auto input = [&](Input::Kind kind, std::vector<double> values = {}) {
    return Input{kind, spec.name, spec.model->parameters[row].name, std::nullopt,
                 std::move(values)};
  };
  if (value.source == Source::kCombination) return {input(Input::Kind::kCycle)};
  if (value.is_default()) return {input(Input::Kind::kReset)};
  std::vector<Input> inputs = {
      input(value.held() ? Input::Kind::kHold : Input::Kind::kSet, {value.number})};
  if (value.items.empty()) return inputs;
  if (spec.model->parameters[row].CheckListSize(value.items.size()).ok()) {
    inputs.push_back(input(Input::Kind::kSetList, value.items));
  } else {
    // Single items have made this list, and the last of them has given it its length.
    for (int i = 0; i < std::ssize(value.items); ++i) {
      if (value.items[i] != value.number || i + 1 == std::ssize(value.items))
        inputs.emplace_back(input(Input::Kind::kSet, {value.items[i]})).index = i + 1;
    }
  }
  // Holding one item holds the list.
  if (value.held()) inputs.emplace_back(input(Input::Kind::kHold, {value.items[0]})).index = 1;
  return inputs;
}

std::vector<Input> InputsBetween(const PartSettings& from, const PartSettings& to) {
  const PartSpec& spec = to.spec();
  std::vector<Input> inputs;
  if (from.combination() != to.combination()) {
    inputs.push_back({.kind = Input::Kind::kCombination,
                      .target = spec.name,
                      .values = {1.0 * to.combination()}});
  }
  for (int row = 0; row < to.parameters().rows(); ++row) {
    if ((from.Cycles(row) && to.Cycles(row)) || from.at(row).PlaysLike(to.at(row))) continue;
    for (Input& input : InputsFor(spec, row, to.at(row))) inputs.push_back(std::move(input));
  }
  return inputs;
}

}  // namespace temblor
