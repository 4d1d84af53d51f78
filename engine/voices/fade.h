#pragma once

#include "engine/math/portable.h"

namespace temblor {

// A raised cosine that is exactly 0 at tick 0, and exactly 1 from `ticks` on.
inline double FadeIn(int tick, int ticks) {
  if (tick <= 0) return 0;
  if (tick >= ticks) return 1;
  return 0.5 - 0.5 * portable::CosPi(static_cast<double>(tick) / ticks);
}

}  // namespace temblor
