#include "server/status/room_monitor.h"

#include <algorithm>
#include <cmath>

#include "base/span_in_words.h"
#include "engine/core/names.h"
#include "proto/part_values.h"
#include "server/status/node_registry.h"

namespace temblor::server {
namespace {

// Below this, the volume is the likely reason for a silence.
constexpr double kTurnedDownDb = -30;

bool Plays(const v1::NodeStatus& node, const std::string& room) {
  return IsReporting(node) && node.report().state() != v1::NodeReport::NO_DEVICE &&
         std::ranges::any_of(node.speakers(), [&](const auto& it) { return it.room() == room; });
}

// A node that cannot begin, or an instrument that keeps blowing up.
v1::Alarm* CauseOfSilence(const Scene& scene, const std::string& room, v1::Status& status) {
  std::set<AlarmKey> suspects;
  for (const v1::NodeStatus& node : status.nodes()) {
    if (node.report().state() == v1::NodeReport::JOINING && Plays(node, room))
      suspects.emplace("node_problem", node.name());
  }
  for (const InstrumentSpec& instrument : scene.instruments) {
    if (std::ranges::any_of(instrument.rooms, [&](int it) { return scene.rooms[it].name == room; }))
      suspects.emplace("instrument_fault", instrument.name);
  }
  for (v1::Alarm& alarm : *status.mutable_alarms()) {
    if (suspects.contains(KeyOf(alarm))) return &alarm;
  }
  return nullptr;
}

}  // namespace

const RoomLimits& SiteLimits::Of(const std::string& room) const {
  for (const auto& [name, limits] : by_name) {
    if (SameName(name, room)) return limits;
  }
  return usual;
}

void RoomMonitor::Observe(const v1::Status& status) {
  const std::lock_guard lock(mutex_);
  const LocalTime now = clock_.Now();
  const std::chrono::nanoseconds passed = now - std::exchange(observed_, now);
  std::map<std::string, Room> before = std::exchange(rooms_, {});
  for (const v1::PartState& controls : status.rooms()) {
    const std::string& name = controls.name();
    Room& room = rooms_[name] = before[name];
    const RoomLimits& limits = limits_.Of(name);
    const bool open = ValueOf(controls, "open") != 0;
    if (ValueOf(controls, "mute") == 0) {
      room.muted.reset();
    } else if (!room.muted) {
      room.muted.emplace();
    } else if (open) {
      *room.muted += passed;
    }
    const auto level = status.room_levels().find(name);
    const bool sounds =
        level != status.room_levels().end() && level->second >= std::pow(10, limits.silent_db / 20);
    const bool should_sound =
        open && !room.muted &&
        std::ranges::any_of(status.nodes(), [&](const auto& node) { return Plays(node, name); });
    room.silent = should_sound && !sounds ? room.silent + passed : std::chrono::nanoseconds();
    room.heard = sounds || !limits.silent || (room.heard && room.silent < *limits.silent);
  }
}

void RoomMonitor::Describe(const Scene& scene, v1::Status& status) const {
  const std::lock_guard lock(mutex_);
  for (const v1::PartState& controls : status.rooms()) {
    const std::string& name = controls.name();
    const auto found = rooms_.find(name);
    const Room room = found == rooms_.end() ? Room() : found->second;
    const RoomLimits& limits = limits_.Of(name);
    (*status.mutable_room_silent_ms())[name] = std::chrono::floor<Ticks>(room.silent).count();
    if (ValueOf(controls, "mute") != 0) {
      if (!limits.muted || room.muted < limits.muted) continue;
      RaiseAlarm(status, "room_muted", name, "Room ", Quoted(name), " has been open and muted for ",
                 SpanInWords(*room.muted), ".");
    } else if (limits.silent && room.silent >= limits.silent) {
      const double volume_db = ValueOf(controls, "volume_db");
      Raise(status, CauseOfSilence(scene, name, status),
            MakeAlarm("room_silent", name, "Room ", Quoted(name), " has been open and silent for ",
                      SpanInWords(room.silent), ".",
                      volume_db < kTurnedDownDb
                          ? absl::StrCat(" Its volume is ", std::lround(volume_db), " dB.")
                          : ""));
    }
  }
}

std::set<AlarmKey> RoomMonitor::Undecided() const {
  const std::lock_guard lock(mutex_);
  std::set<AlarmKey> keys;
  for (const auto& [name, room] : rooms_) {
    if (!room.heard) keys.emplace("room_silent", name);
    if (room.muted) keys.emplace("room_muted", name);
  }
  return keys;
}

}  // namespace temblor::server
