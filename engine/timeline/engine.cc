#include "engine/timeline/engine.h"

#include "engine/core/duration.h"
#include "engine/math/float_mode.h"

namespace temblor {

Engine::Engine(std::shared_ptr<const Scene> scene, uint32_t revision)
    : scene_(std::move(scene)), revision_(revision), router_(*scene_), cues_(*scene_) {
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

void Engine::RestartTimeline() {
  now_ = Tick();
  if (scene_->cues.empty()) cues_ = CueSequencer(*scene_);
}

SceneSettings Engine::CopySettings() const {
  SceneSettings settings{scene_};
  for (const std::unique_ptr<Part>& part : parts_) {
    settings.parts.push_back(part->settings());
    settings.fades.push_back(part->fades());
  }
  return settings;
}

// What a late cue sets is still in force, but the moment for its actions has passed.
void Engine::FireCue(int cue, Ticks late) {
  const CueSpec& spec = scene_->cues[cue];
  cues_.NoteFired(cue, late);
  events_.push_back({.tick = now_, .kind = "cue", .source = spec.name});
  for (const Input& input : spec.inputs) {
    if (late == Ticks(0) || input.is_setting()) Apply(input, Value::Source::kCue, late);
  }
}

void Engine::Apply(const Input& input, Value::Source by, Ticks late) {
  const absl::StatusOr<Resolved> found = Resolve(*scene_, input);
  if (!found.ok()) return;
  switch (input.kind) {
    case Input::Kind::kReset:
    case Input::Kind::kCreditRoute:
      router_.Reclaim(found->target, found->row);
      [[fallthrough]];
    case Input::Kind::kSet:
    case Input::Kind::kSetList:
    case Input::Kind::kCycle:
    case Input::Kind::kHold:
    case Input::Kind::kCreditCue:
    case Input::Kind::kCombination:
      parts_[found->target]->Apply(input, *found, by, late);
      break;
    case Input::Kind::kNext:
      for (int index = 0; index < scene_->parts(); ++index) {
        const bool meant =
            input.target.empty() ? !scene_->part(index).cycles.empty() : index == found->target;
        if (meant) parts_[index]->NextCombination(EventKindOf(by));
      }
      break;
    case Input::Kind::kAction:
      parts_[found->target]->Act(found->row, found->item, input.values);
      break;
    case Input::Kind::kCue:
      FireCue(found->target, input.values.empty() ? Ticks(0) : NearestTicks(input.values[0]));
      break;
    case Input::Kind::kShift:
      cues_.Shift(NearestTicks(input.values[0]));
      for (const std::unique_ptr<Part>& part : parts_)
        part->ShiftFades(NearestTicks(input.values[0]));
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
  events_.clear();
  const auto fire_due = [&] {
    while (const std::optional<int> cue = cues_.TakeDue()) FireCue(*cue, Ticks(0));
  };
  // A cue at the piece's start comes after the rooms' kept settings, and before the evening's cue.
  const auto first_cue = std::ranges::find_if(inputs, [](const Input& input) {
    return input.kind == Input::Kind::kCue || input.kind == Input::Kind::kShift;
  });
  const auto apply = [&](std::span<const Input> some) {
    for (const Input& input : some) Apply(input, Value::Source::kHand, Ticks(0));
  };
  apply({inputs.begin(), first_cue});
  cues_.BeginTick();
  fire_due();
  apply({first_cue, inputs.end()});
  router_.BeginTick();
  cues_.NotePulses([&](const CueSpec::Pulse& pulse) { return router_.HasPulsed(pulse, parts_); });
  fire_due();
  cues_.EndTick();
  for (const std::unique_ptr<Part>& part : parts_) {
    part->AdvanceFades();
    part->Settle();
  }
  router_.Advance(parts_);

  sound_.tick = now_;
  const size_t instruments = sound_.instruments.size();
  for (size_t index = 0; index < parts_.size(); ++index) {
    Part& part = *parts_[index];
    if (index < instruments) {
      part.Advance(sound_.instruments[index]);
    } else {
      part.Advance(unheard_);
      DescribeRoom(part.model(), sound_.rooms[index - instruments]);
    }
    part.TakeEvents(now_, events_);
  }
  if (std::ranges::any_of(parts_, &Part::soloed)) {
    for (size_t index = 0; index < instruments; ++index) {
      if (!parts_[index]->soloed()) Silence(sound_.instruments[index]);
    }
  }
  now_ += Ticks(1);
}

}  // namespace temblor
