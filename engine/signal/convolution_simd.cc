#include <algorithm>
#include <cmath>

#include "engine/signal/convolution.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/signal/convolution_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Lanes are frames, so each sum has one order whatever the vector width. It starts with the last
// taps, which are the smallest.
template <int kFilters>
HWY_INLINE void ConvolveThrough(const float* input, const float* const* filters, int taps,
                                float gain, float* const* sums) {
  const hn::CappedTag<float, 16> d;
  constexpr int kLanes = MaxLanes(d);
  constexpr int kVectors = std::min(6, kFramesPerTick / kLanes);  // As many as stay in registers.
  for (int start = 0; start < kFramesPerTick; start += kVectors * kLanes) {
    hn::Vec<decltype(d)> partial[kFilters * kVectors];
#pragma GCC unroll 12
    for (auto& each : partial) each = Zero(d);
    for (ptrdiff_t tap = taps - 1; tap >= 0; --tap) {
#pragma GCC unroll 6
      for (ptrdiff_t v = 0; v < kVectors; ++v) {
        const auto frames = LoadU(d, input + start - tap + v * kLanes);
#pragma GCC unroll 2
        for (int f = 0; f < kFilters; ++f) {
          auto& each = partial[v * kFilters + f];
          each = MulAdd(frames, Set(d, filters[f][tap]), each);
        }
      }
    }
#pragma GCC unroll 12
    for (ptrdiff_t i = 0; i < ptrdiff_t{kFilters} * kVectors; ++i) {
      float* sum = sums[i % kFilters] + start + i / kFilters * kLanes;
      StoreU(MulAdd(partial[i], Set(d, gain), LoadU(d, sum)), d, sum);
    }
  }
}

void ConvolveOne(const float* input, const float* filter, int taps, float gain, float* sum) {
  ConvolveThrough<1>(input, &filter, taps, gain, &sum);
}

void ConvolveTwo(const float* input, const float* const* filters, int taps, float gain,
                 float* const* sums) {
  ConvolveThrough<2>(input, filters, taps, gain, sums);
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(ConvolveOne);
HWY_EXPORT(ConvolveTwo);

SignalHistory::SignalHistory(int reach)
    : reach_(reach),
      frames_(2 * static_cast<size_t>(reach + kFramesPerTick)),
      end_(reach + kFramesPerTick),
      silent_(end_) {}

void SignalHistory::Append(const std::array<float, kFramesPerTick>& tick) {
  // Far below hearing, and far above the slow denormal numbers even after two filters.
  const auto audible = [](float sample) { return std::abs(sample) > 1e-12F; };
  const bool silent = std::ranges::none_of(tick, audible);
  if (silent && SilentFor(reach_)) return;
  silent_ = silent ? silent_ + kFramesPerTick : 0;
  if (end_ + kFramesPerTick > std::ssize(frames_)) {
    std::copy_n(&frames_[end_ - reach_], reach_, frames_.begin());
    end_ = reach_;
  }
  float* next = &frames_[end_];
  for (const float sample : tick) *next++ = audible(sample) ? sample : 0;
  end_ += kFramesPerTick;
}

void AddConvolved(const float* input, std::span<const float> taps, float gain, float* sum) {
  HWY_DYNAMIC_DISPATCH(ConvolveOne)(input, taps.data(), static_cast<int>(taps.size()), gain, sum);
}

void AddConvolved(const float* input, const std::array<std::vector<float>, 2>& taps, float gain,
                  std::array<float*, 2> sums) {
  const float* const filters[] = {taps[0].data(), taps[1].data()};
  const int count = static_cast<int>(taps[0].size());
  HWY_DYNAMIC_DISPATCH(ConvolveTwo)(input, filters, count, gain, sums.data());
}

}  // namespace temblor
#endif
