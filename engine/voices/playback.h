// Reads one tick from a source of samples: anything for which `source(first, window)` gives a
// pointer to its samples from number `first` on, as many as fit in `window`, which it may fill.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>

#include "engine/core/time.h"
#include "engine/model/assets.h"
#include "engine/voices/resample.h"
#include "engine/voices/sinc_filter.h"

namespace temblor {

inline constexpr double kMaxSampleSpeed = 8;
// In place of a filter's number: the samples are copied, and so keep their highest tones.
inline constexpr int kUnfiltered = -1;

inline double ResamplingRatio(const Clip& clip, double speed) {
  const double ratio =
      std::clamp(speed, -kMaxSampleSpeed, kMaxSampleSpeed) * clip.sample_rate / kSampleRate;
  return std::clamp(ratio, -kMaxResamplingRatio, kMaxResamplingRatio);
}

// For a steady sweep from `start`.
inline int FilterFor(double start, double ratio) {
  return std::abs(ratio) == 1 && start == std::floor(start) ? kUnfiltered : SincFilter::For(ratio);
}

// Up to a level at which the clip peaks at full scale, so that a quiet recording can be raised.
inline constexpr double kMaxSampleLevel = 1000;
inline double SampleLevel(const Clip& clip, double level) {
  const double most = clip.peak * kMaxSampleLevel > 1 ? 1.0 / clip.peak : kMaxSampleLevel;
  return std::clamp(level, -most, most);
}

// The sweep's ratio must stay within kMaxResamplingRatio.
template <typename Source>
void ReadTick(const Source& source, Sweep sweep, int filter, float* frames) {
  constexpr int kMostTravel = static_cast<int>(kMaxResamplingRatio) * kFramesPerTick;
  std::array<float, kMostTravel + SincFilter::kMostTaps + 8> window;

  if (filter == kUnfiltered) {
    const bool backwards = sweep.ratio < 0;
    const int64_t first = static_cast<int64_t>(sweep.start) - (backwards ? kFramesPerTick - 1 : 0);
    std::copy_n(source(first, std::span(window).first(kFramesPerTick)), kFramesPerTick, frames);
    if (backwards) std::reverse(frames, frames + kFramesPerTick);
    return;
  }

  // A sweep that turns round stays between its start and where its first or last ratio would lead.
  const double early = sweep.ratio * kFramesPerTick;
  const double late = (sweep.ratio + sweep.bend * kFramesPerTick) * kFramesPerTick;
  const SincFilter& sinc = SincFilter::Get(filter);
  const int reach = sinc.taps / 2 + 1;
  const double first = std::floor(sweep.start + std::min({0.0, early, late})) - reach;
  const double last = std::floor(sweep.start + std::max({0.0, early, late})) + reach;
  const auto count = static_cast<size_t>(last - first) + 1;
  sweep.start -= first;
  Resample(source(static_cast<int64_t>(first), std::span(window).first(count)), sweep, sinc,
           frames);
}

}  // namespace temblor
