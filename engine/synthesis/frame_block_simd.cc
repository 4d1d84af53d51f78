#include "engine/synthesis/frame_block.h"
#include "engine/synthesis/signal.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/frame_block_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void PeaksOfBlock(const FrameBlock& block, float* peaks) {
  const hn::CappedTag<float, kMaxLanes> d;
  for (int channel = 0; channel < block.channels(); channel += Lanes(d)) {
    auto peak = Zero(d);
    for (int t = 0; t < kFramesPerTick; ++t)
      peak = Max(peak, Abs(LoadU(d, block.frame(t) + channel)));
    StoreU(peak, d, peaks + channel);
  }
}

void ScaleBlock(FrameBlock& block, const float* from, const float* to) {
  const hn::CappedTag<float, kMaxLanes> d;
  for (int channel = 0; channel < block.channels(); channel += Lanes(d)) {
    const auto start = LoadU(d, from + channel);
    const auto change = LoadU(d, to + channel) - start;
    for (int t = 0; t < kFramesPerTick; ++t) {
      float* samples = block.frame(t) + channel;
      const auto scaled = LoadU(d, samples) * (start + change * Set(d, kTickRamp[t]));
      StoreU(Clamp(scaled, Set(d, -1), Set(d, 1)), d, samples);
    }
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(PeaksOfBlock);
HWY_EXPORT(ScaleBlock);

void FrameBlock::MeasurePeaks(PaddedVector<float>& peaks) const {
  peaks.resize(channels_);
  HWY_DYNAMIC_DISPATCH(PeaksOfBlock)(*this, peaks.data());
}

void FrameBlock::ApplyGains(const PaddedVector<float>& from, const PaddedVector<float>& to) {
  HWY_DYNAMIC_DISPATCH(ScaleBlock)(*this, from.data(), to.data());
}

}  // namespace temblor
#endif
