#include "server/timeline/room_mirror.h"

#include <algorithm>

#include "engine/core/names.h"
#include "server/steering/assignments.h"

namespace temblor::server {
namespace {

std::vector<Input> RoomsAsTheyStand(const Engine& engine) {
  const Scene& scene = engine.scene();
  std::vector<Input> inputs;
  for (int index = std::ssize(scene.instruments); index < scene.parts(); ++index) {
    const Part& controls = engine.part(index);
    const auto settings = ReadAssignments(scene, WriteLiveAssignments(controls));
    if (settings.ok()) inputs.insert(inputs.end(), settings->begin(), settings->end());
    inputs.push_back({Input::Kind::kAction, controls.spec().name, "skip_fade"});
  }
  return inputs;
}

}  // namespace

bool IsForRoom(const Scene& scene, const Input& input) {
  if (input.kind == Input::Kind::kReading || input.kind == Input::Kind::kTrigger) return false;
  return std::any_of(scene.rooms.begin(), scene.rooms.end(),
                     [&](const RoomSpec& room) { return SameName(room.name, input.target); });
}

RoomMirror::RoomMirror(const TimelineRunner& live) : live_(live.broadcast()) {
  live.Inspect([&](const Engine& engine) {
    waiting_ = RoomsAsTheyStand(engine);
    taken_until_ = engine.now();
  });
}

std::vector<Input> RoomMirror::Take() {
  while (const std::optional<OutgoingBlock> outgoing = live_->Read(taken_until_)) {
    taken_until_ = outgoing->block->end;
    for (const TimedInput& timed : outgoing->block->inputs) {
      if (IsForRoom(live_->scene(), timed.input)) waiting_.push_back(timed.input);
    }
  }
  return std::exchange(waiting_, {});
}

}  // namespace temblor::server
