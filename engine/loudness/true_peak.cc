#include "engine/loudness/true_peak.h"

#include <algorithm>
#include <cmath>

#include "engine/core/time.h"
#include "engine/math/portable.h"
#include "engine/signal/peak_between.h"

namespace temblor {

PeakInterpolator::PeakInterpolator() {
  for (size_t phase = 0; phase < filter_[0].size(); ++phase) {
    // A filter's difference from linear interpolation is a filter of the second differences, whose
    // taps are its own, summed twice.
    double once = 0;
    double twice = 0;
    double overshoot = 0;
    for (int tap = 0; tap < kTaps; ++tap) {
      const double x = tap - kTaps / 2.0 + static_cast<double>(phase + 1) / 4;
      const double hann = (1 + portable::CosPi(2 * x / kTaps)) / 2;
      const double value = hann * portable::SinPi(x) / (portable::kPi * x);
      filter_[kTaps - 1 - tap][phase] = static_cast<float>(value);
      once += value - std::max(0.0, 1 - std::abs(x));
      twice += once;
      overshoot += std::abs(twice);
    }
    overshoot_ = std::max(overshoot_, static_cast<float>(overshoot));
  }
}

float PeakInterpolator::Peak(const float* tick, int stride) const {
  std::array<float, kTaps - 1 + kFramesPerTick> samples;
  for (ptrdiff_t i = 0; i < std::ssize(samples); ++i) samples[i] = tick[(i - (kTaps - 1)) * stride];
  return PeakBetween(samples.data(), filter_);
}

}  // namespace temblor
