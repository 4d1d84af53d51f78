#pragma once

#include <memory>
#include <vector>

#include "engine/synthesis/channels.h"
#include "server/timeline/timeline_runner.h"

namespace temblor::server {

// A replay in the rooms must respect the building as it is today: a room that is muted or closed
// stays so, and its speakers keep their trims. This hands the live rooms' controls on to a replay.
//
// Rooms may have been renamed or divided since. A logged speaker is today's at the same position in
// the group of the same name, or else in the room of the same name, or else among all speakers: the
// one that a node would play it on. A logged room is as quiet as the quietest of today's that it
// reaches.
class RoomMirror {
 public:
  RoomMirror(const TimelineRunner& live, std::shared_ptr<const Scene> logged);

  // Inputs for the logged scene: at first the controls as they stand, and then what has been done
  // to them since the last call.
  std::vector<Input> Take();

 private:
  PartSettings Mirrored(int room) const;
  void SendChanges();
  void ForwardAction(const Input& action, int todays_room);

  std::shared_ptr<const Broadcast> live_;
  std::shared_ptr<const Scene> logged_;
  std::shared_ptr<const Scene> todays_scene_;
  std::vector<SpeakerLocation> speakers_;  // Today's, for each logged one.
  std::vector<PartSettings> today_;        // By today's room.
  std::vector<PartSettings> sent_;         // By logged room.
  Tick taken_until_;
  std::vector<Input> waiting_;
};

// A logged scene with today's ceilings and crossovers, and today's `align` where the speakers have
// not moved. Those are keys and not controls, and none of them touches the state.
absl::StatusOr<std::shared_ptr<const Scene>> WithTodaysOutputStage(
    std::shared_ptr<const Scene> logged, const Scene& today);

}  // namespace temblor::server
