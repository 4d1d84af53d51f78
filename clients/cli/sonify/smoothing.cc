#include "clients/cli/sonify/smoothing.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/core/time.h"

namespace temblor::cli {
namespace {

constexpr double kSmoothingTicks = kSmoothingSeconds * kTickRate;
// Any more would only make a melody of what is left of the noise.
constexpr double kMostStretch = 8;

struct PlayedTick {
  double tick = 0;
  double share = 0;  // The mean of its rows.
};

std::vector<PlayedTick> PlayedTicks(std::span<const double> times, std::span<const double> shares,
                                    double seconds) {
  const double span = times.back() - times.front();
  std::vector<PlayedTick> played;
  int rows = 0;
  for (size_t row = 0; row < times.size(); ++row) {
    if (std::isnan(shares[row])) continue;
    const double tick =
        span > 0 ? std::ceil((times[row] - times[0]) / span * seconds * kTickRate) : 0;
    if (played.empty() || played.back().tick != tick) {
      played.push_back({tick});
      rows = 0;
    }
    played.back().share += (shares[row] - played.back().share) / ++rows;
  }
  return played;
}

Smoothing RunningMean(std::span<const PlayedTick> played, std::optional<double> centre) {
  const auto input = [&](const PlayedTick& each) {
    return centre ? std::abs(each.share - *centre) : each.share;
  };
  Smoothing smoothing{centre};
  for (size_t i = 0; i < played.size() && played[i].tick < played[0].tick + kSmoothingTicks; ++i)
    smoothing.start += (input(played[i]) - smoothing.start) / static_cast<double>(i + 1);
  double mean = smoothing.low = smoothing.high = smoothing.start;
  for (size_t i = 1; i < played.size(); ++i) {
    const double ticks = played[i].tick - played[i - 1].tick;
    mean += (input(played[i]) - mean) * ticks / (ticks + kSmoothingTicks);
    smoothing.low = std::min(smoothing.low, mean);
    smoothing.high = std::max(smoothing.high, mean);
  }
  return smoothing;
}

}  // namespace

Smoothing ChooseSmoothing(std::span<const double> times, std::span<const double> shares,
                          double seconds) {
  const std::vector<PlayedTick> played = PlayedTicks(times, shares, seconds);
  const Smoothing mean = RunningMean(played, std::nullopt);
  if (mean.high - mean.low >= 0.5 || mean.high == mean.low) return {.start = mean.start};
  double sum = 0;
  for (const PlayedTick& each : played) sum += each.share;
  const Smoothing swing = RunningMean(played, sum / static_cast<double>(played.size()));
  Smoothing chosen = swing.high - swing.low > 1.5 * (mean.high - mean.low) ? swing : mean;
  const double lacking = std::max(0.0, 1 / kMostStretch - (chosen.high - chosen.low));
  chosen.low = std::max(0.0, chosen.low - lacking / 2);
  chosen.high += lacking / 2;
  return chosen;
}

}  // namespace temblor::cli
