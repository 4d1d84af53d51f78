#include <algorithm>
#include <cstdint>

#include "engine/core/time.h"
#include "engine/voices/resample.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/voices/resample_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Half of a kernel is a multiple of 8 taps.
using TapTag = hn::CappedTag<float, 8>;
using TapVector = hn::Vec<TapTag>;
constexpr TapTag dt;
constexpr int kTapLanes = MaxLanes(dt);

// The sums run from both ends to the middle. The small terms then come first, which keeps the
// rounding of a long kernel, and so the difference between instruction sets, below -120 dB.
HWY_INLINE float ConvolveBetween(const float* samples, const float* before, int taps, float blend) {
  const float* after = before + taps;
  TapVector early_left = Zero(dt);
  TapVector early_right = Zero(dt);
  TapVector late_left = Zero(dt);
  TapVector late_right = Zero(dt);
  for (ptrdiff_t left = 0, right = taps - kTapLanes; left < right;
       left += kTapLanes, right -= kTapLanes) {
    const TapVector on_left = LoadU(dt, samples + left);
    const TapVector on_right = LoadU(dt, samples + right);
    early_left = MulAdd(on_left, LoadU(dt, before + left), early_left);
    late_left = MulAdd(on_left, LoadU(dt, after + left), late_left);
    early_right = MulAdd(on_right, LoadU(dt, before + right), early_right);
    late_right = MulAdd(on_right, LoadU(dt, after + right), late_right);
  }
  const TapVector early = early_left + early_right;
  return GetLane(SumOfLanes(dt, MulAdd(late_left + late_right - early, Set(dt, blend), early)));
}

void ResampleTick(const float* samples, const Sweep& sweep, const SincFilter& filter,
                  float* frames) {
  // In samples, as fixed-point numbers.
  auto position = static_cast<int64_t>(sweep.start * 0x1p32);
  auto stride = static_cast<int64_t>(sweep.ratio * 0x1p32);
  const auto bend = static_cast<int64_t>(sweep.bend * 0x1p32);
  const int taps = filter.taps;
  for (int frame = 0; frame < kFramesPerTick; ++frame) {
    const int64_t phase = (position & 0xffffffff) * filter.phases;
    frames[frame] = ConvolveBetween(samples + ((position >> 32) - (taps / 2 - 1)),
                                    filter.kernels.data() + (phase >> 32) * taps, taps,
                                    static_cast<float>(phase & 0xffffffff) * 0x1p-32F);
    position += stride;
    stride += bend;
  }
}

// From 0 at x ≤ 0 to 1 at x ≥ 1, as the square of a polynomial for sin(πx/2).
HWY_INLINE TapVector RaisedCosine(TapVector x) {
  x = Min(Max(x, Zero(dt)), Set(dt, 1));
  const TapVector x2 = x * x;
  TapVector sum = MulAdd(Set(dt, -0.0043330953F), x2, Set(dt, 0.0794343446F));
  sum = MulAdd(sum, x2, Set(dt, -0.6458928495F));
  const TapVector sine = x * MulAdd(sum, x2, Set(dt, 1.5707910111F));
  return sine * sine;
}

void ApplyEdgesToTick(float rise, float fall, float slope, float* frames) {
  for (int t = 0; t < kFramesPerTick; t += kTapLanes) {
    const TapVector moved = Iota(dt, static_cast<float>(t)) * Set(dt, slope);
    const TapVector gain = RaisedCosine(Min(Set(dt, rise) + moved, Set(dt, fall) - moved));
    StoreU(LoadU(dt, frames + t) * gain, dt, frames + t);
  }
}

void CrossfadeTick(const float* old_frames, int tick, int ticks, float* frames) {
  const TapVector slope = Set(dt, 1.0F / static_cast<float>(ticks * kFramesPerTick));
  for (int t = 0; t < kFramesPerTick; t += kTapLanes) {
    const TapVector elapsed = Iota(dt, static_cast<float>(tick * kFramesPerTick + t));
    const TapVector from = LoadU(dt, old_frames + t);
    StoreU(MulAdd(LoadU(dt, frames + t) - from, RaisedCosine(elapsed * slope), from), dt,
           frames + t);
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(ResampleTick);
HWY_EXPORT(ApplyEdgesToTick);
HWY_EXPORT(CrossfadeTick);

void Resample(const float* samples, const Sweep& sweep, const SincFilter& filter, float* frames) {
  HWY_DYNAMIC_DISPATCH(ResampleTick)(samples, sweep, filter, frames);
}

void ApplyEdges(double elapsed, double left, double fade, float* frames) {
  if (elapsed >= fade && left - kFramesPerTick >= fade) return;
  const auto share = [fade](double count) { return static_cast<float>(count / fade); };
  HWY_DYNAMIC_DISPATCH(ApplyEdgesToTick)(share(elapsed), share(left), share(1), frames);
}

void Crossfade(const float* old_frames, int tick, int ticks, float* frames) {
  HWY_DYNAMIC_DISPATCH(CrossfadeTick)(old_frames, tick, ticks, frames);
}

}  // namespace temblor
#endif
