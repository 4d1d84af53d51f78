#pragma once

#include <array>
#include <span>

#include "engine/models/standard-map/orbit.h"
#include "engine/signal/rate_converter.h"

namespace temblor::standard_map {

// The steps that an orbit takes in one tick.
struct Path {
  Orbit start;
  double k = 0;
  size_t steps = 0;

  // TracePaths fills in the rest.
  std::array<Orbit, RateConverter::kMaxStepsPerTick> points;
  bool turned = false;  // Whether it began a cycle.

  const Orbit& end() const { return steps == 0 ? start : points[steps - 1]; }
};

// Gives the bits of Orbit::Step. Each step waits for the one before, so several paths side by side
// take no longer than one.
void TracePaths(std::span<Path* const> paths);

}  // namespace temblor::standard_map
