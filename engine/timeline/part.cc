#include "engine/timeline/part.h"

#include <utility>

namespace temblor {

string_view EventKindOf(Value::Source by) { return by == Value::Source::kCue ? "cue" : "operator"; }

Part::Part(PartSettings settings, uint32_t revision)
    : settings_(std::move(settings)),
      shared_(parameters()),
      model_(spec().model->create({parameters(), spec().seed, revision})) {}

void Part::NextCombination(string_view event_kind, string_view source) {
  MoveToCombination((combination() + 1) % settings_.combinations(), event_kind, source);
}

void Part::MoveToCombination(int combination, string_view event_kind, string_view source) {
  settings_.SetCombination(combination);
  unsettled_ = unsettled_ || !spec().cycles.empty();
  Settle();
  events_.push_back(
      {Tick(), std::string(event_kind), spec().name, combination, std::string(source)});
}

void Part::Apply(const Input& input, const Resolved& found, Value::Source by, Ticks late) {
  const bool is_combination = input.kind == Input::Kind::kCombination;
  if (by == Value::Source::kCue && !is_combination && settings_.at(found.row).held()) return;
  if (const std::optional<Value::Source> credited = CreditedBy(input)) {
    settings_.Apply(input, found);
    if (settings_.at(found.row).source == *credited) fades_.Credit(found.row, *credited);
  } else if (input.fades()) {
    fades_.Start(input, found, by, late, settings_);
    unsettled_ = unsettled_ || late > Ticks(0);
  } else if (is_combination) {
    fades_.TakeOver(Fades::kCombinationRow, std::nullopt, {});
    MoveToCombination(static_cast<int>(input.values[0]), EventKindOf(by), "");
  } else {
    settings_.Apply(input, found, by);
    fades_.TakeOver(found.row, found.item, settings_.at(found.row));
    unsettled_ = true;
  }
}

void Part::Put(int row, Value value) {
  unsettled_ = unsettled_ || !value.PlaysLike(settings_.at(row));
  settings_.Put(row, std::move(value));
}

void Part::AdvanceFades() {
  if (fades_.running().empty()) return;
  const Fades::Step step = fades_.Advance(settings_);
  unsettled_ = unsettled_ || step.moved;
  if (step.combination) MoveToCombination(*step.combination, EventKindOf(step.by), "");
}

void Part::SetByRoute(int row, std::optional<int> item, double number) {
  if (settings_.at(row).held()) return;
  if (settings_.SetByRoute(row, item, number)) unsettled_ = true;
  fades_.TakeOver(row, item, settings_.at(row));
}

void Part::Settle() {
  if (std::exchange(unsettled_, false)) model_->Changed();
}

void Part::Act(int action, std::optional<int> item, std::span<const double> arguments) {
  Settle();
  model_->Act(action, item.value_or(0),
              CompleteArguments(spec().model->actions[action], arguments));
}

void Part::Advance(Sound& sound) {
  Settle();
  sound.notes.clear();
  model_->Advance(*this, sound);
  shared_.Advance(sound);
}

void Part::Transfer(StateArchive& archive) {
  model_->Transfer(archive);
  shared_.Transfer(archive);
}

bool Part::CarryOn(Part& before) {
  if (spec().seed != before.spec().seed) return false;
  if (model_->CarryOn(*before.model_)) return StateArchive::Copy(before.shared_, shared_);
  return spec().definition == before.spec().definition && StateArchive::Copy(before, *this);
}

void Part::TakeEvents(Tick tick, std::vector<Event>& events) {
  for (Event& event : events_) {
    event.tick = tick;
    events.push_back(std::move(event));
  }
  events_.clear();
}

}  // namespace temblor
