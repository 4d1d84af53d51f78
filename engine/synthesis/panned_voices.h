#pragma once

#include <vector>

#include "engine/model/sound.h"
#include "engine/room/point.h"

namespace temblor {

// The audible voices of one instrument side by side, as the panning laws take them, so that silent
// ones cost next to nothing wherever they lie. The arrays have room for all the voices.
struct PannedVoices {
  // Takes the voices whose `level` is not 0, which stands in for the placement's own, and gives
  // each voice its column. With `directed`, they are in 3-D even if they lie flat.
  void Gather(const PaddedVector<float>& level, const Placement& all, const Sound& sound,
              bool directed, std::vector<int32_t>& columns);

  size_t size() const { return count; }
  Point direction(size_t voice) const { return {x[voice], y[voice], z[voice]}; }
  const PaddedVector<float>& level_at_listener() const {
    return placement.in_3d() ? arriving : placement.level;
  }

  size_t count = 0;
  // With the instrument's own elevation and spread added.
  Placement placement;
  float sigma = 0;  // For those that have none of their own.
  bool any_spread = false;

  // In 3-D: a unit vector for each, and the level with which it arrives from its distance.
  PaddedVector<float> x, y, z;
  PaddedVector<float> arriving;
};

}  // namespace temblor
