#include "engine/core/padded_vector.h"
#include "engine/core/time.h"
#include "engine/signal/peak_between.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/signal/peak_between_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Nothing is fused, so that every CPU limits alike.
template <size_t kPhases>
HWY_INLINE float PeakOfPhases(const float* samples,
                              std::span<const std::array<float, kPhases>> filter) {
  const hn::CappedTag<float, kMaxLanes> d;
  constexpr size_t kVectors = kPhases <= 4 ? 3 : 1;  // As many as stay in registers.
  auto peak = Zero(d);
  for (size_t t = 0; t < kFramesPerTick; t += kVectors * Lanes(d)) {
    hn::Vec<decltype(d)> sums[kVectors * kPhases];
#pragma GCC unroll 12
    for (auto& sum : sums) sum = Zero(d);
    for (size_t tap = 0; tap < filter.size(); ++tap) {
#pragma GCC unroll 12
      for (size_t i = 0; i < kVectors * kPhases; ++i) {
        const auto heard = LoadU(d, samples + t + i / kPhases * Lanes(d) + tap);
        sums[i] = sums[i] + heard * Set(d, filter[tap][i % kPhases]);
      }
    }
#pragma GCC unroll 12
    for (const auto& sum : sums) peak = Max(peak, Abs(sum));
  }
  return GetLane(MaxOfLanes(d, peak));
}

float PeakOfThree(const float* samples, std::span<const std::array<float, 3>> filter) {
  return PeakOfPhases(samples, filter);
}

float PeakOfSeven(const float* samples, std::span<const std::array<float, 7>> filter) {
  return PeakOfPhases(samples, filter);
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(PeakOfThree);
HWY_EXPORT(PeakOfSeven);

float PeakBetween(const float* samples, std::span<const std::array<float, 3>> filter) {
  return HWY_DYNAMIC_DISPATCH(PeakOfThree)(samples, filter);
}

float PeakBetween(const float* samples, std::span<const std::array<float, 7>> filter) {
  return HWY_DYNAMIC_DISPATCH(PeakOfSeven)(samples, filter);
}

}  // namespace temblor
#endif
