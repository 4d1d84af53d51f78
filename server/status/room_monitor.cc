#include "server/status/room_monitor.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/str_join.h>

#include "base/span_in_words.h"
#include "engine/core/names.h"
#include "proto/part_values.h"
#include "server/status/node_registry.h"

namespace temblor::server {
namespace {

// Below this, the volume is the likely reason for a silence.
constexpr double kTurnedDownDb = -30;

bool IsInRoom(const v1::NodeStatus& node, const std::string& room) {
  return std::ranges::any_of(node.speakers(), [&](const auto& it) { return it.room() == room; });
}

bool ShouldSound(const v1::PartState& room, const v1::Status& status) {
  return ValueOf(room, "open") != 0 && ValueOf(room, "mute") == 0 &&
         std::ranges::any_of(status.nodes(), [&](const v1::NodeStatus& node) {
           return IsReporting(node) && node.report().state() != v1::NodeReport::NO_DEVICE &&
                  IsInRoom(node, room.name());
         });
}

std::string LikelyReasons(const v1::PartState& room, const v1::Status& status) {
  std::string reasons;
  if (const double volume_db = ValueOf(room, "volume_db"); volume_db < kTurnedDownDb)
    absl::StrAppend(&reasons, " Its volume is ", std::lround(volume_db), " dB.");
  if (const std::vector<std::string> mixer = MixerStates(status); !mixer.empty())
    absl::StrAppend(&reasons, " In the mixer, ", absl::StrJoin(mixer, ", "), ".");
  return reasons;
}

// A node that is missing or cannot begin, or an instrument that keeps blowing up.
v1::Alarm* CauseOfSilence(const Scene& scene, const std::string& room, v1::Status& status) {
  std::set<AlarmKey> suspects;
  for (const v1::NodeStatus& node : status.nodes()) {
    if (node.report().state() == v1::NodeReport::JOINING && IsInRoom(node, room))
      suspects.emplace("node_problem", node.name());
  }
  for (const GroupSpec& group : scene.groups) {
    if (scene.rooms[group.room].name == room) suspects.emplace("group_unplayed", group.name);
  }
  for (const InstrumentSpec& instrument : scene.instruments) {
    if (std::ranges::any_of(instrument.rooms, [&](int it) { return scene.rooms[it].name == room; }))
      suspects.emplace("instrument_fault", instrument.name);
  }
  for (v1::Alarm& alarm : *status.mutable_alarms()) {
    const auto is_suspect = [&](const v1::Alarm& it) { return suspects.contains(KeyOf(it)); };
    if (is_suspect(alarm) || std::ranges::any_of(alarm.effects(), is_suspect)) return &alarm;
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
    // While it has no node the count waits, or one that keeps dropping out would hide the silence.
    if (sounds || !open || room.muted) {
      room.silent = {};
    } else if (ShouldSound(controls, status)) {
      room.silent += passed;
    }
    room.heard =
        sounds || !limits.silent || (room.heard && !room.muted && room.silent < *limits.silent);
  }
}

void RoomMonitor::Describe(const Scene& scene, v1::Status& status) const {
  const std::lock_guard lock(mutex_);
  for (const v1::PartState& controls : status.rooms()) {
    const std::string& name = controls.name();
    const auto found = rooms_.find(name);
    static constexpr Room kUnobserved;
    const Room& room = found == rooms_.end() ? kUnobserved : found->second;
    const RoomLimits& limits = limits_.Of(name);
    const std::chrono::nanoseconds silent =
        ShouldSound(controls, status) ? room.silent : std::chrono::nanoseconds();
    (*status.mutable_room_silent_ms())[name] = std::chrono::floor<Ticks>(silent).count();
    const auto alarm = [&](const std::string& state, auto span, const std::string& more) {
      return WithAge(MakeAlarm("room_" + state, name, "Room ", Quoted(name), " has been open and ",
                               state, " for ", SpanInWords(span), ".", more),
                     span);
    };
    if (ValueOf(controls, "open") != 0 && ValueOf(controls, "mute") != 0 && limits.muted &&
        room.muted >= limits.muted) {
      *status.add_alarms() = alarm("muted", *room.muted, "");
    }
    if (limits.silent && silent >= limits.silent) {
      Raise(status, CauseOfSilence(scene, name, status),
            alarm("silent", silent, LikelyReasons(controls, status)));
    }
  }
}

std::set<AlarmKey> RoomMonitor::Undecided() const {
  const std::lock_guard lock(mutex_);
  std::set<AlarmKey> keys;
  for (const auto& [name, room] : rooms_) {
    if (!room.heard) keys.emplace("room_silent", name);
    if (room.muted || !room.heard) keys.emplace("room_muted", name);
  }
  return keys;
}

}  // namespace temblor::server
