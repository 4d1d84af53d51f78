#include <array>

#include "engine/math/portable.h"
#include "engine/synthesis/true_peak.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/true_peak_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr int kPeakTaps = 24;
constexpr int kPeakPhases = 7;  // Between one sample and the next.
using PeakFilter = std::array<std::array<float, kPeakPhases>, kPeakTaps>;

// A sinc under a Hann window, which is flat to 20 kHz.
PeakFilter DesignPeakFilter() {
  PeakFilter filter{};
  for (int tap = 0; tap < kPeakTaps; ++tap) {
    for (int phase = 0; phase < kPeakPhases; ++phase) {
      const double x = tap - (kPeakTaps / 2.0 - 1) - (phase + 1.0) / (kPeakPhases + 1);
      const double window = (1 + portable::CosPi(2 * x / kPeakTaps)) / 2;
      filter[tap][phase] = static_cast<float>(window * portable::SinPi(x) / (portable::kPi * x));
    }
  }
  return filter;
}

// Nothing is fused, so that every CPU limits alike.
float PeakBetween(const FrameBlock& before, const FrameBlock& now, int channel) {
  static const PeakFilter filter = DesignPeakFilter();
  constexpr int kEarlier = kPeakTaps - 1;
  std::array<float, kEarlier + kFramesPerTick> samples{};
  for (int t = 0; t < kEarlier; ++t)
    samples[t] = before.frame(kFramesPerTick - kEarlier + t)[channel];
  for (int t = 0; t < kFramesPerTick; ++t) samples[kEarlier + t] = now.frame(t)[channel];

  const hn::CappedTag<float, kMaxLanes> d;
  auto peak = Zero(d);
  for (int t = 0; t < kFramesPerTick; t += Lanes(d)) {
    hn::Vec<decltype(d)> sums[kPeakPhases];
#pragma GCC unroll 7
    for (auto& sum : sums) sum = Zero(d);
    for (int tap = 0; tap < kPeakTaps; ++tap) {
      const auto heard = LoadU(d, samples.data() + t + tap);
#pragma GCC unroll 7
      for (int phase = 0; phase < kPeakPhases; ++phase)
        sums[phase] = sums[phase] + heard * Set(d, filter[tap][phase]);
    }
#pragma GCC unroll 7
    for (const auto& sum : sums) peak = Max(peak, Abs(sum));
  }
  return GetLane(MaxOfLanes(d, peak));
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(PeakBetween);

float TruePeak(const FrameBlock& before, const FrameBlock& now, int channel) {
  return HWY_DYNAMIC_DISPATCH(PeakBetween)(before, now, channel);
}

}  // namespace temblor
#endif
