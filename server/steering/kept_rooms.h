// A room's volume, mute and speaker trims belong to the building, so they outlive sessions.
#pragma once

#include <span>
#include <vector>

#include "server/log/writer.h"

namespace temblor::server {

// Keeps the room settings that `played` changed, as `engine` now has them. False if there are none.
bool KeepRoomSettings(const Engine& engine, std::span<const Input> played, LogWriter& log);

// Inputs that bring them back. One that the scene or `--set` has changed since is left as it says.
std::vector<Input> KeptRoomInputs(const Scene& scene, const LogWriter& log);

}  // namespace temblor::server
