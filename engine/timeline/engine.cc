#include "engine/timeline/engine.h"

#include "engine/math/float_mode.h"

namespace temblor {

Engine::Engine(std::shared_ptr<const Scene> scene, uint32_t revision)
    : scene_(std::move(scene)), revision_(revision), router_(*scene_) {
  sound_.instruments.resize(scene_->instruments.size());
  sound_.rooms.resize(scene_->rooms.size());
}

absl::StatusOr<Engine> Engine::Start(std::shared_ptr<const Scene> scene) {
  const StandardFloatMode mode;
  const uint32_t revision = scene->revision;
  Engine engine(std::move(scene), revision);
  for (int index = 0; index < engine.scene().parts(); ++index) {
    engine.parts_.push_back(
        std::make_unique<Part>(PartSettings(engine.scene().part(index)), revision));
  }
  return engine;
}

std::vector<PartSettings> Engine::CopySettings() const {
  std::vector<PartSettings> settings;
  settings.reserve(parts_.size());
  for (const std::unique_ptr<Part>& part : parts_) settings.push_back(part->settings());
  return settings;
}

void Engine::Apply(const Input& input) {
  const absl::StatusOr<Resolved> found = Resolve(*scene_, input);
  if (!found.ok()) return;
  switch (input.kind) {
    case Input::Kind::kReset:
      router_.Reclaim(found->target, found->row);
      [[fallthrough]];
    case Input::Kind::kSet:
    case Input::Kind::kSetList:
    case Input::Kind::kCycle:
    case Input::Kind::kHold:
    case Input::Kind::kCombination:
      parts_[found->target]->Apply(input, *found);
      break;
    case Input::Kind::kNext:
      for (int index = 0; index < scene_->parts(); ++index) {
        const bool meant =
            input.target.empty() ? !scene_->part(index).cycles.empty() : index == found->target;
        if (meant) parts_[index]->NextCombination("operator");
      }
      break;
    case Input::Kind::kAction:
      parts_[found->target]->Act(found->row, found->item, input.values);
      break;
    case Input::Kind::kReading:
      router_.SetReading(found->target, input.values[0]);
      break;
    case Input::Kind::kTrigger: {
      const SensorSpec& sensor = scene_->sensors[found->target];
      if (input.values.size() == 2) {
        router_.PlayNote(found->target, input.values[0], input.values[1]);
      } else {
        router_.Fire(found->target);
      }
      for (const int instrument : sensor.advances)
        parts_[instrument]->NextCombination(sensor.kind, sensor.name);
      break;
    }
  }
}

void Engine::Advance(std::span<const Input> inputs) {
  const StandardFloatMode mode;
  for (const Input& input : inputs) Apply(input);
  for (const std::unique_ptr<Part>& part : parts_) part->Settle();
  router_.Advance(parts_);

  events_.clear();
  sound_.tick = now_;
  const size_t instruments = sound_.instruments.size();
  for (size_t index = 0; index < parts_.size(); ++index) {
    Part& part = *parts_[index];
    if (index < instruments) {
      part.Advance(sound_.instruments[index]);
    } else {
      Sound unused;
      part.Advance(unused);
      DescribeRoom(part.model(), sound_.rooms[index - instruments]);
    }
    part.TakeEvents(now_, events_);
  }
  now_ += Ticks(1);
}

}  // namespace temblor
