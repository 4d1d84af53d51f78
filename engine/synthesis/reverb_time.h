#pragma once

#include <algorithm>

#include "engine/core/time.h"
#include "engine/math/portable.h"

namespace temblor {

// How long a reverb takes to fall by 60 dB, for a `tail` from 0 to 1.
inline double ReverbSeconds(double tail) {
  return 0.3 * portable::Pow(40, std::clamp(tail, 0.0, 1.0));
}

inline double DecibelsPerFrame(double tail) { return -60 / (ReverbSeconds(tail) * kSampleRate); }

}  // namespace temblor
