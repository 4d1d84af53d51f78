// A summary of how loud a session was, for drawing it at a glance. It is no part of the state.
#pragma once

#include "engine/timeline/engine.h"

namespace temblor::server {

// The log has a byte for each second, and a row for each minute.
inline constexpr int kLevelsPerRow = 60;

// The mean square of all voices together, before any room's volume, without rendering them.
double PowerOf(const TickSound& sound);

uint8_t LevelOfPower(double power);
double PowerOfLevel(uint8_t level);

}  // namespace temblor::server
