// How a glide follows rows that come too fast for it.
#pragma once

#include <optional>
#include <span>

namespace temblor::cli {

inline constexpr double kSmoothedRowsPerSecond = 40;  // Faster ones would make it warble.
inline constexpr double kSmoothingSeconds = 0.025;

// A running mean, in shares of a column's range.
struct Smoothing {
  std::optional<double> centre;  // If it is the mean of the distance from this, as for a vibration.
  double start = 0;
  // What the mean itself spans, if that is so little of the range that it must be stretched.
  double low = 0;
  double high = 1;

  bool stretched() const { return low != 0 || high != 1; }
};

// `shares` are from 0 to 1, or NaN for a gap. The `times` are played in `seconds`.
Smoothing ChooseSmoothing(std::span<const double> times, std::span<const double> shares,
                          double seconds);

}  // namespace temblor::cli
