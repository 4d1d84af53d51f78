#include "server/timeline/hours_scheduler.h"

#include "base/log.h"
#include "engine/core/names.h"

namespace temblor::server {

HoursScheduler::HoursScheduler(const Scene& scene)
    : scheduled_(scene.rooms.size()), starting_(scene.rooms.size(), true) {
  absl::StatusOr<OpeningHours> hours = OpeningHours::Create(scene.hours);
  if (hours.ok()) {
    hours_ = *std::move(hours);
  } else {
    Log("server", "ignoring the opening hours: ", hours.status().message());
  }
}

std::vector<Input> HoursScheduler::Edit(const Scene& before, const Scene& after) {
  HoursScheduler edited(after);
  std::vector<Input> inputs;
  for (int room = 0; room < std::ssize(after.rooms); ++room) {
    const std::string& name = after.rooms[room].name;
    const absl::StatusOr<int> known = FindNamed("room", name, before.rooms);
    if (!known.ok()) continue;
    edited.starting_[room] = starting_[*known];
    if (after.hours.Names(room)) {
      edited.scheduled_[room] = scheduled_[*known];
    } else if (before.hours.Names(*known)) {
      inputs.push_back({Input::Kind::kReset, name, "open"});
    }
  }
  *this = std::move(edited);
  return inputs;
}

std::vector<Input> HoursScheduler::Due(const Engine& engine, absl::Time time) {
  const std::vector<bool> starting = std::exchange(starting_, std::vector<bool>(starting_.size()));
  const Scene& scene = engine.scene();
  std::vector<Input> inputs;
  for (int room = 0; hours_ && room < std::ssize(scheduled_); ++room) {
    const std::optional<bool> open = hours_->IsOpen(room, time);
    if (!open || std::exchange(scheduled_[room], open) == open) continue;
    const Part& controls = engine.part(scene.PartOfRoom(room));
    if (controls.parameters().Switch("open") == *open) continue;
    const std::string& name = scene.rooms[room].name;
    Log("server", name, *open ? " opens" : " closes");
    inputs.push_back({.target = name, .name = "open", .values = {*open ? 1.0 : 0.0}});
    // Power that returns at night must not wake anyone with a fade-out.
    if (starting[room] && !*open) {
      inputs.push_back({.kind = Input::Kind::kAction, .target = name, .name = "skip_fade"});
    }
  }
  return inputs;
}

}  // namespace temblor::server
