#pragma once

#include <array>
#include <span>

namespace temblor {

// The largest magnitude that any phase of an oversampling filter gives in one tick. The filter has
// each tap's weights, by phase. `samples` begins with one fewer than the taps from before the tick.
// Every CPU gives the same.
float PeakBetween(const float* samples, std::span<const std::array<float, 3>> filter);
float PeakBetween(const float* samples, std::span<const std::array<float, 7>> filter);

}  // namespace temblor
