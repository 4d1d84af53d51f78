#include <cstring>

#include "engine/synthesis/frame_block.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/frame_block_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void InterleaveBlock(std::span<const Signal> signals, FrameBlock& block) {
  constexpr size_t kAtOnce = 4;
  static constexpr Signal kSilence{};
  const hn::CappedTag<float, kMaxLanes> d;
  const ptrdiff_t stride = block.frame(1) - block.frame(0);
  for (size_t first = 0; first < signals.size(); first += kAtOnce) {
    const auto signal = [&](size_t k) {
      return (first + k < signals.size() ? signals[first + k] : kSilence).data();
    };
    alignas(kVectorBytes) float frames[kFramesPerTick * kAtOnce];
#pragma GCC unroll 3
    for (int t = 0; t < kFramesPerTick; t += Lanes(d)) {
      StoreInterleaved4(LoadU(d, signal(0) + t), LoadU(d, signal(1) + t), LoadU(d, signal(2) + t),
                        LoadU(d, signal(3) + t), d, &frames[t * kAtOnce]);
    }
    float* to = block.frame(0) + first;
#pragma GCC unroll 8
    for (ptrdiff_t t = 0; t < kFramesPerTick; ++t)
      std::memcpy(to + t * stride, &frames[t * kAtOnce], kAtOnce * sizeof(float));
  }
}

// A vector may run over into the next frames, which are written after it. Only the last frames
// must take care.
template <size_t kWidest>
HWY_INLINE void CopyInVectors(const FrameBlock& block, float* to) {
  const hn::CappedTag<float, kWidest> d;
  const size_t channels = block.channels();
  const size_t stride = PaddedSize(channels);
  const float* from = block.frame(0);
  const float* const end = to + kFramesPerTick * channels;
  if (channels <= Lanes(d)) {
    for (; end - to >= static_cast<ptrdiff_t>(Lanes(d)); to += channels, from += stride)
      StoreU(Load(d, from), d, to);
  }
  for (; to != end; to += channels, from += stride) {
    for (size_t channel = 0; channel < channels; channel += Lanes(d)) {
      if (const size_t room = end - to - channel; room < Lanes(d)) {
        SafeCopyN(room, d, from + channel, to + channel);
      } else {
        StoreU(Load(d, from + channel), d, to + channel);
      }
    }
  }
}

void CopyBlock(const FrameBlock& block, float* to) {
  block.channels() <= 4 ? CopyInVectors<4>(block, to) : CopyInVectors<kMaxLanes>(block, to);
}

void PeaksOfBlock(const FrameBlock& block, float* peaks) {
  const hn::CappedTag<float, kMaxLanes> d;
  for (int channel = 0; channel < block.channels(); channel += Lanes(d)) {
    const auto at = [&](int t) HWY_ATTR { return Abs(Load(d, block.frame(t) + channel)); };
    auto peak = Zero(d);
    for (int t = 0; t < kFramesPerTick; t += 4)
      peak = Max(peak, Max(Max(at(t), at(t + 1)), Max(at(t + 2), at(t + 3))));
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

HWY_EXPORT(InterleaveBlock);
HWY_EXPORT(CopyBlock);
HWY_EXPORT(PeaksOfBlock);
HWY_EXPORT(ScaleBlock);

void FrameBlock::Interleave(std::span<const Signal> signals) {
  HWY_DYNAMIC_DISPATCH(InterleaveBlock)(signals, *this);
}

void FrameBlock::CopyTo(std::span<float> frames) const {
  HWY_DYNAMIC_DISPATCH(CopyBlock)(*this, frames.data());
}

void FrameBlock::MeasurePeaks(PaddedVector<float>& peaks) const {
  peaks.resize(channels_);
  HWY_DYNAMIC_DISPATCH(PeaksOfBlock)(*this, peaks.data());
}

void FrameBlock::ApplyGains(const PaddedVector<float>& from, const PaddedVector<float>& to) {
  HWY_DYNAMIC_DISPATCH(ScaleBlock)(*this, from.data(), to.data());
}

}  // namespace temblor
#endif
