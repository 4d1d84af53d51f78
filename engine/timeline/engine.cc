#include "engine/timeline/engine.h"

#include <map>

#include "engine/math/float_mode.h"
#include "engine/scene/resolve.h"

namespace temblor {
namespace {

constexpr int64_t kLastTick = int64_t{1} << 42;  // 139 years, which still fits in nanoseconds.

bool SetsParameter(const Input& input) {
  return input.kind == Input::Kind::kSet || input.kind == Input::Kind::kSetList ||
         input.kind == Input::Kind::kCycle;
}

Value ValueAfter(const Input& input, std::optional<int> item, Value value) {
  if (input.kind == Input::Kind::kSet) Assign(value, item, input.values[0]);
  if (input.kind == Input::Kind::kSetList) value.items = input.values;
  value.given = input.kind != Input::Kind::kCycle;
  return value;
}

}  // namespace

Engine::Engine(std::shared_ptr<const Scene> scene) : scene_(std::move(scene)), router_(*scene_) {
  sound_.instruments.resize(scene_->instruments.size());
  sound_.rooms.resize(scene_->rooms.size());
}

absl::StatusOr<Engine> Engine::Start(std::shared_ptr<const Scene> scene) {
  const StandardFloatMode mode;
  Engine engine(std::move(scene));
  RETURN_IF_ERROR(engine.CreateParts(nullptr));
  return engine;
}

absl::StatusOr<Engine> Engine::Restore(std::shared_ptr<const Scene> scene, string_view state) {
  const StandardFloatMode mode;
  StateArchive archive = StateArchive::Loading(state);
  uint32_t revision = 0;
  int64_t tick = 0;
  archive.Field(revision);
  archive.Field(tick, 0, kLastTick);
  if (!archive.failed() && revision != kEngineRevision) {
    return absl::DataLossError(absl::StrCat("the state is of engine revision ", revision,
                                            ", and this is ", kEngineRevision));
  }
  Engine engine(std::move(scene));
  engine.now_ = TickAt(tick);
  const absl::Status created = engine.CreateParts(&archive);
  engine.router_.Transfer(archive);
  if (!created.ok() || archive.failed() || !archive.exhausted()) {
    return absl::DataLossError("the state is damaged, or belongs to another scene");
  }
  return engine;
}

absl::Status Engine::CreateParts(StateArchive* state) {
  for (int index = 0; index < scene_->parts(); ++index) {
    ASSIGN_OR_RETURN(parts_.emplace_back(),
                     Part::Create(scene_->part(index), scene_->source.assets, state));
  }
  return absl::OkStatus();
}

std::string Engine::Save() const {
  StateArchive archive = StateArchive::Saving();
  uint32_t revision = kEngineRevision;
  int64_t tick = Count(now_);
  archive.Field(revision);
  archive.Field(tick);
  for (const std::unique_ptr<Part>& part : parts_) part->Save(archive);
  Router(router_).Transfer(archive);
  return archive.TakeBytes();
}

absl::Status Engine::Check(std::span<const Input> inputs) const {
  std::map<int, Parameters> changed;
  for (const Input& input : inputs) {
    ASSIGN_OR_RETURN(const Resolved found, Resolve(*scene_, input));
    if (!SetsParameter(input)) continue;
    Parameters& parameters =
        changed.try_emplace(found.target, part(found.target).parameters()).first->second;
    parameters.at(found.row) = ValueAfter(input, found.item, parameters.at(found.row));
  }
  for (const auto& [index, parameters] : changed) {
    const PartSpec& spec = scene_->part(index);
    if (const std::optional<Conflict> conflict = FindConflict(spec, parameters)) {
      return Invalid(spec.name, ".", conflict->parameter, ": ", conflict->reason);
    }
  }
  return absl::OkStatus();
}

void Engine::Apply(const Input& input) {
  const absl::StatusOr<Resolved> found = Resolve(*scene_, input);
  if (!found.ok()) return;
  switch (input.kind) {
    case Input::Kind::kSet:
    case Input::Kind::kSetList:
    case Input::Kind::kCycle: {
      Part& part = *parts_[found->target];
      part.Set(found->row, ValueAfter(input, found->item, part.parameters().at(found->row)));
      break;
    }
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
      router_.Fire(found->target);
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
  const size_t instruments = sound_.instruments.size();
  for (size_t index = 0; index < parts_.size(); ++index) {
    Part& part = *parts_[index];
    if (index < instruments) {
      part.Advance(sound_.instruments[index]);
      sound_.instruments[index].gain_db = static_cast<float>(part.parameters().Number("gain_db"));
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
