// Each kernel's sum is kept as four partial sums whatever the width, which fixes its order.
#include <algorithm>

#include "engine/signal/polyphase.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/signal/polyphase_simd.cc"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each instruction set.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

HWY_INLINE float ApplyKernels(const float* window, const KernelPair& kernels, float blend) {
  constexpr hn::CappedTag<float, 8> d;
  constexpr hn::CappedTag<float, 4> quad;
  std::array<float, 8> sums;  // Four of the early kernel, and then four of the late one.
#pragma GCC unroll 2
  for (size_t first = 0; first < sums.size(); first += hn::MaxLanes(d)) {
    auto sum = hn::Zero(d);
#pragma GCC unroll 16
    for (size_t tap = 0; tap < kPolyphaseTaps; tap += 4) {
      sum = sum + hn::LoadDup128(d, window + tap + first % 4) *
                      hn::Load(d, &kernels.weights[2 * tap + first]);
    }
    hn::StoreU(sum, d, &sums[first]);
  }
  for (size_t first = 0; first < 4; first += hn::MaxLanes(quad)) {
    const auto early = hn::LoadU(quad, &sums[first]);
    const auto late = hn::LoadU(quad, &sums[first + 4]);
    hn::StoreU(early + (late - early) * hn::Set(quad, blend), quad, &sums[first]);
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void FilterFrames(const KernelPair* phases, const float* steps, uint64_t time, uint64_t stride,
                  float* frames) {
  constexpr int kBlendBits = StepClock::kFractionBits - kPolyphaseBits;
  constexpr int64_t kOnePhase = int64_t{1} << kBlendBits;
  for (int frame = 0; frame < kFramesPerTick; ++frame) {
    time += stride;
    const float* window = steps + time / StepClock::kOneStep;
    const uint64_t fraction = time % StepClock::kOneStep;
    if (fraction == 0) {
      frames[frame] = window[kCentreTap];
      continue;
    }
    const float blend = static_cast<float>(static_cast<int64_t>(fraction % kOnePhase)) / kOnePhase;
    frames[frame] = ApplyKernels(window, phases[fraction >> kBlendBits], blend);
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(FilterFrames);

void ApplyPolyphase(const KernelPair* phases, const float* steps, const StepClock& clock,
                    float* frames) {
  if (clock.phase() == 0 && clock.stride() == StepClock::kOneStep) {
    std::copy_n(steps + 1 + kCentreTap, kFramesPerTick, frames);
    return;
  }
  HWY_DYNAMIC_DISPATCH(FilterFrames)(phases, steps, clock.phase(), clock.stride(), frames);
}

}  // namespace temblor
#endif
