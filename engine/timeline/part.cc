#include "engine/timeline/part.h"

#include <algorithm>
#include <utility>

#include "engine/scene/resolve.h"

namespace temblor {

absl::StatusOr<std::unique_ptr<Part>> Part::Create(const PartSpec& spec, const Assets& assets,
                                                   StateArchive* state) {
  std::unique_ptr<Part> part(new Part(spec));
  ApplyCombination(spec.cycles, 0, part->parameters_);
  if (state != nullptr) {
    part->TransferSettings(*state);
    if (state->failed()) return absl::DataLossError("its parameters are out of range");
  }
  ASSIGN_OR_RETURN(part->model_,
                   spec.model->create({part->parameters_, spec.sections, assets, spec.seed}));
  if (state != nullptr) part->model_->Transfer(*state);
  return part;
}

bool Part::Cycles(int row) const {
  return !parameters_.at(row).given &&
         std::any_of(spec_.cycles.begin(), spec_.cycles.end(),
                     [&](const Cycle& cycle) { return cycle.row == row; });
}

void Part::NextCombination(string_view event_kind, string_view source) {
  combination_ = (combination_ + 1) % combinations();
  ApplyCombination(spec_.cycles, combination_, parameters_);
  unsettled_ = unsettled_ || !spec_.cycles.empty();
  Settle();
  events_.push_back(
      {Tick(), std::string(event_kind), spec_.name, combination_, std::string(source)});
}

void Part::Set(int row, std::optional<int> item, double number) {
  Value& value = parameters_.at(row);
  const bool same =
      item ? value.item(*item) == number : value.items.empty() && value.number == number;
  if (same && value.given) return;
  Assign(value, item, number);
  unsettled_ = true;
}

void Part::Set(int row, Value value) {
  parameters_.at(row) = std::move(value);
  ApplyCombination(spec_.cycles, combination_, parameters_);
  unsettled_ = true;
}

void Part::Settle() {
  if (std::exchange(unsettled_, false)) model_->Changed();
}

void Part::Act(int action, std::optional<int> item, std::span<const double> arguments) {
  Settle();
  model_->Act(action, item.value_or(0), CompleteArguments(spec_.model->actions[action], arguments));
}

void Part::Advance(Sound& sound) {
  Settle();
  model_->Advance(*this, sound);
}

void Part::TakeEvents(Tick tick, std::vector<Event>& events) {
  for (Event& event : events_) {
    event.tick = tick;
    events.push_back(std::move(event));
  }
  events_.clear();
}

void Part::Save(StateArchive& archive) {
  TransferSettings(archive);
  model_->Transfer(archive);
}

void Part::TransferSettings(StateArchive& archive) {
  archive.Field(combination_, 0, combinations() - 1);
  parameters_.Transfer(archive);
}

void ApplyCombination(const std::vector<Cycle>& cycles, int number, Parameters& parameters) {
  const std::vector<int> indices = CombinationIndices(cycles, number);
  for (size_t i = 0; i < cycles.size(); ++i) {
    Value& value = parameters.at(cycles[i].row);
    if (!value.given) value = {.number = cycles[i].values[indices[i]]};
  }
}

void Assign(Value& value, std::optional<int> item, double number) {
  value.given = true;
  if (item) {
    value.items.resize(std::max<size_t>(value.items.size(), *item + 1), value.number);
    value.items[*item] = number;
  } else {
    value.number = number;
    value.items.clear();
  }
}

std::optional<Conflict> FindConflict(const PartSpec& spec, Parameters parameters) {
  if (spec.model->check == nullptr) return std::nullopt;
  for (int number = 0; number < CombinationCount(spec.cycles); ++number) {
    ApplyCombination(spec.cycles, number, parameters);
    if (std::optional<Conflict> conflict = spec.model->check(parameters)) return conflict;
  }
  return std::nullopt;
}

}  // namespace temblor
