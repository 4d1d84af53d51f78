// Numbers that are easy to type.
#pragma once

#include "engine/models/equations/analysis/range.h"

namespace temblor::equations {

// To 1, 2 or 5 times a power of ten. `value` is above 0.
double RoundDownToSeries(double value);

// Outward, by up to a tenth of its width, which is above 0.
Range RoundOutward(const Range& range);

}  // namespace temblor::equations
