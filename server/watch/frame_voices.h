#pragma once

#include "engine/timeline/engine.h"

namespace temblor::v1 {
class WatchFrame;
}

namespace temblor::server {

// Adds the loudest voices of the engine's last tick, for each instrument in each of its rooms.
void AddVoices(const Engine& engine, v1::WatchFrame& frame);

}  // namespace temblor::server
