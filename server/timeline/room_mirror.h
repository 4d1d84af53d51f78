#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "server/timeline/timeline_runner.h"

namespace temblor::server {

// Whether the input sets one of a room's controls, or does one of its actions.
bool IsForRoom(const Scene& scene, const Input& input);

// A replay in the rooms must respect the building as it is today: a room that is muted or closed
// stays so, and its speakers keep their trims. This hands the live rooms' controls on to a replay.
class RoomMirror {
 public:
  explicit RoomMirror(const TimelineRunner& live);

  // At first the controls as they stand, and then what has been done to them since the last call.
  std::vector<Input> Take();

 private:
  std::shared_ptr<const Broadcast> live_;
  Tick taken_until_;
  std::vector<Input> waiting_;
};

}  // namespace temblor::server
