#include "engine/synthesis/signal.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/signal_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void AmplifySignals(const Signal* signals, std::span<const GainRamp> gains, Signal* results) {
  const hn::CappedTag<float, kMaxLanes> d;
  for (size_t i = 0; i < gains.size(); ++i) {
    const auto from = Set(d, gains[i].from);
    const auto change = Set(d, gains[i].to) - from;
#pragma GCC unroll 6
    for (int t = 0; t < kFramesPerTick; t += Lanes(d)) {
      const auto sample = LoadU(d, &signals[i][t]) * (from + change * LoadU(d, &kTickRamp[t]));
      StoreU(IfThenElseZero(Abs(sample) < Set(d, kLoudestSane), sample), d, &results[i][t]);
    }
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(AmplifySignals);

void Amplify(std::span<const Signal> signals, std::span<const GainRamp> gains,
             SignalVector& results) {
  results.resize(signals.size());
  HWY_DYNAMIC_DISPATCH(AmplifySignals)(signals.data(), gains.first(signals.size()), results.data());
}

}  // namespace temblor
#endif
