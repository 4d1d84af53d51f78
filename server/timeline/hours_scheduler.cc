#include "server/timeline/hours_scheduler.h"

#include "base/log.h"

namespace temblor::server {

HoursScheduler::HoursScheduler(const Scene& scene) : scheduled_(scene.rooms.size()) {
  absl::StatusOr<OpeningHours> hours = OpeningHours::Create(scene.hours);
  if (hours.ok()) {
    hours_ = *std::move(hours);
  } else {
    Log("server", "ignoring the opening hours: ", hours.status().message());
  }
}

std::vector<Input> HoursScheduler::Due(const Engine& engine, absl::Time time) {
  const bool starting = std::exchange(starting_, false);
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
    if (starting && !*open) {
      inputs.push_back({.kind = Input::Kind::kAction, .target = name, .name = "skip_fade"});
    }
  }
  return inputs;
}

}  // namespace temblor::server
