#include "engine/timeline/part.h"

#include <utility>

namespace temblor {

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

void Part::Apply(const Input& input, const Resolved& found) {
  if (input.kind == Input::Kind::kCombination) {
    return MoveToCombination(static_cast<int>(input.values[0]), "operator", "");
  }
  settings_.Apply(input, found);
  unsettled_ = true;
}

void Part::SetByRoute(int row, std::optional<int> item, double number) {
  if (settings_.SetByRoute(row, item, number)) unsettled_ = true;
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

void Part::TakeEvents(Tick tick, std::vector<Event>& events) {
  for (Event& event : events_) {
    event.tick = tick;
    events.push_back(std::move(event));
  }
  events_.clear();
}

}  // namespace temblor
