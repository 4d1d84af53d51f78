#pragma once

#include "engine/model/sound.h"

namespace temblor {

// The audible voices of one instrument side by side, as the panning laws take them.
struct PannedVoices {
  // With the instrument's own elevation and spread added.
  Placement placement;
  float sigma = 0;  // For those that have none of their own.

  // Set by FindDirections: a unit vector for each, and the level with which it arrives from its
  // distance.
  PaddedVector<float> x, y, z;
  PaddedVector<float> arriving;

  size_t size() const { return placement.size(); }
  // `placement` must be in 3-D.
  void FindDirections();
  const PaddedVector<float>& level_at_listener() const {
    return placement.in_3d() ? arriving : placement.level;
  }
};

}  // namespace temblor
