#include "engine/core/padded_vector.h"
#include "engine/synthesis/surround_reverb.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/surround_reverb_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void SumTaps(std::span<const SurroundReverb::Tap> taps, Signal& signal) {
  constexpr hn::CappedTag<float, kMaxLanes> d;
  constexpr int kLanes = MaxLanes(d);
  constexpr int kVectors = 3;
  for (int first = 0; first < kFramesPerTick; first += kVectors * kLanes) {
    hn::Vec<decltype(d)> from[kVectors] = {Zero(d), Zero(d), Zero(d)};
    hn::Vec<decltype(d)> to[kVectors] = {Zero(d), Zero(d), Zero(d)};
    for (const SurroundReverb::Tap& tap : taps) {
#pragma GCC unroll 3
      for (int v = 0; v < kVectors; ++v) {
        const auto samples = LoadU(d, tap.samples + first + v * kLanes);
        from[v] = MulAdd(samples, Set(d, tap.gain.from), from[v]);
        to[v] = MulAdd(samples, Set(d, tap.gain.to), to[v]);
      }
    }
#pragma GCC unroll 3
    for (int v = 0; v < kVectors; ++v) {
      const int t = first + v * kLanes;
      const auto sum = MulAdd(to[v] - from[v], LoadU(d, kTickRamp.data() + t), from[v]);
      StoreU(LoadU(d, signal.data() + t) + sum, d, signal.data() + t);
    }
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(SumTaps);

void AddTaps(std::span<const SurroundReverb::Tap> taps, Signal& signal) {
  HWY_DYNAMIC_DISPATCH(SumTaps)(taps, signal);
}

}  // namespace temblor
#endif
