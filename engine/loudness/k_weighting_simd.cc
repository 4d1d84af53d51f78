#include "engine/core/time.h"
#include "engine/loudness/k_weighting.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/loudness/k_weighting_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// The coefficients are those of BS.1770's tables 1 and 2, for 48 kHz. The high-pass comes first,
// because its numerator is the second difference, and each sum ends with its newest term.
void WeighTick(KWeighting& filter, const float* frames) {
  static_assert(kSampleRate == 48000);
  const hn::CappedTag<float, kMaxLanes> d;
  const auto k = [d](double value) { return Set(d, static_cast<float>(value)); };
  const ptrdiff_t stride = filter.channels;
  for (int channel = 0; channel < filter.channels; channel += Lanes(d)) {
    const auto state = [&](int i) { return &filter.state[i][channel]; };
    auto x1 = LoadU(d, state(0)), slope1 = LoadU(d, state(1));
    auto high1 = LoadU(d, state(2)), high2 = LoadU(d, state(3));
    auto y1 = LoadU(d, state(4)), y2 = LoadU(d, state(5));
    auto energy = Zero(d), peak = Zero(d), curvature = Zero(d);
    const float* samples = frames + channel;
#pragma GCC unroll 2
    for (int t = 0; t < kFramesPerTick; ++t, samples += stride) {
      const auto x = LoadU(d, samples);
      const auto slope = x - x1;
      const auto bend = slope - slope1;
      // At -240 dB, this keeps silence from reaching the slow denormal numbers.
      const auto driven = bend + k(1e-16);
      const auto high =
          MulAdd(k(1.99004745483398), high1, NegMulAdd(k(0.99007225036621), high2, driven));
      auto y = MulAdd(k(-2.69169618940638), high1, k(1.19839281085285) * high2);
      y = NegMulAdd(k(0.73248077421585), y2, MulAdd(k(1.53512485958697), high, y));
      y = MulAdd(k(1.69065929318241), y1, y);
      energy = MulAdd(y, y, energy);
      peak = Max(peak, Abs(x));
      curvature = Max(curvature, Abs(bend));
      x1 = x, slope1 = slope, high2 = high1, high1 = high, y2 = y1, y1 = y;
    }
    StoreU(x1, d, state(0)), StoreU(slope1, d, state(1));
    StoreU(high1, d, state(2)), StoreU(high2, d, state(3));
    StoreU(y1, d, state(4)), StoreU(y2, d, state(5));
    StoreU(LoadU(d, &filter.energy[channel]) + energy, d, &filter.energy[channel]);
    StoreU(peak, d, &filter.peak[channel]);
    StoreU(curvature, d, &filter.curvature[channel]);
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(WeighTick);

KWeighting::KWeighting(int channels)
    : channels(channels), energy(channels), peak(channels), curvature(channels) {
  state.fill(energy);
}

void KWeighting::Process(const float* frames) { HWY_DYNAMIC_DISPATCH(WeighTick)(*this, frames); }

}  // namespace temblor
#endif
