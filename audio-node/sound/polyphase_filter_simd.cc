// Vectors run along the taps to make a frame's kernel, and then across the channels, which share
// it.
#include <algorithm>

#include "audio-node/sound/polyphase_filter.h"
#include "engine/core/padded_vector.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "audio-node/sound/polyphase_filter_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kMaxLanes>;

// Lagrange's cubic through the two rows on each side of `phase`.
HWY_INLINE void InterpolateKernel(const float* table, size_t row, double phase, float* kernel) {
  const Floats d;
  const auto whole = static_cast<int>(phase);
  const auto x = static_cast<float>(phase - whole);
  const float outer = x * (x - 1) * (1.0F / 6);
  const float inner = (x + 1) * (x - 2) * 0.5F;
  const auto first = Set(d, outer * (2 - x));
  const auto second = Set(d, inner * (x - 1));
  const auto third = Set(d, inner * -x);
  const auto fourth = Set(d, outer * (x + 1));
  for (size_t tap = 0; tap < row; tap += Lanes(d)) {
    const float* at = table + whole * row + tap;
    const auto early = MulAdd(first, Load(d, at), second * Load(d, at + row));
    const auto late = MulAdd(third, Load(d, at + 2 * row), fourth * Load(d, at + 3 * row));
    // A weight this small is not heard, and would take a dying tail to the slow denormal numbers.
    Store(IfThenZeroElse(Abs(early + late) < Set(d, 1e-9F), early + late), d, kernel + tap);
  }
}

// As much of it as `out` has room for.
HWY_INLINE void StoreClipped(hn::Vec<Floats> samples, std::span<float> out, size_t at) {
  const Floats d;
  samples = Min(Max(samples, Set(d, -1)), Set(d, 1));
  if (at + Lanes(d) <= out.size()) return StoreU(samples, d, &out[at]);
  float lanes[kMaxLanes];
  StoreU(samples, d, lanes);
  for (size_t i = at; i < out.size(); ++i) out[i] = lanes[i - at];
}

void ResampleFrames(const float* table, float* kernels, size_t taps, const float* in,
                    size_t channels, double position, double step, std::span<float> out) {
  constexpr size_t kAtOnce = node::PolyphaseFilter::kFramesAtOnce;
  const Floats d;
  const size_t row = PaddedSize(taps);
  const size_t frames = out.size() / channels;
  for (size_t first = 0; first < frames; first += kAtOnce) {
    // A later frame's kernel begins later, and the zeros around each make them all as long.
    const float* weights[kAtOnce];
    const auto begin = static_cast<int>(position + step * static_cast<int>(first));
    int delay = 0;
#pragma GCC unroll 4
    for (size_t k = 0; k < kAtOnce; ++k) {
      const double at = position + step * static_cast<int>(std::min(first + k, frames - 1));
      const auto whole = static_cast<int>(at);
      float* kernel = kernels + (2 * k + 1) * row;
      InterpolateKernel(table, row, (at - whole) * node::PolyphaseFilter::kPhases, kernel);
      delay = whole - begin;
      weights[k] = kernel - delay;
    }
    // Backwards, since lanes past the last channel spill into the next frame's first ones.
    for (size_t vector = (channels - 1) / Lanes(d) + 1; vector-- > 0;) {
      const size_t channel = vector * Lanes(d);
      const float* from = in + begin * channels + channel;
      hn::Vec<Floats> sums[kAtOnce] = {Zero(d), Zero(d), Zero(d), Zero(d)};
      for (size_t tap = 0; tap < taps + delay; ++tap, from += channels) {
        const auto samples = LoadU(d, from);
#pragma GCC unroll 4
        for (size_t k = 0; k < kAtOnce; ++k)
          sums[k] = MulAdd(Set(d, weights[k][tap]), samples, sums[k]);
      }
#pragma GCC unroll 4
      for (size_t k = 0; k < kAtOnce; ++k)
        StoreClipped(sums[k], out, (first + k) * channels + channel);
    }
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(ResampleFrames);

void node::PolyphaseFilter::Apply(const float* in, size_t channels, double position, double step,
                                  std::span<float> out) {
  const auto filter = HWY_DYNAMIC_DISPATCH(ResampleFrames);
  filter(table_.data(), kernels_.data(), taps_, in, channels, position, step, out);
}

}  // namespace temblor
#endif
