// The pendulum that the map resembles while K is small.
#pragma once

#include "engine/models/standard-map/orbit.h"

namespace temblor::standard_map {

// The point at `x` of the orbit that goes round with the mean speed `p`. A slow one under a strong
// kick would lie in the chaotic layer, and is then only as slow as that allows.
Orbit OrbitWithMeanSpeed(double x, double p, double k);

}  // namespace temblor::standard_map
