#include "engine/synthesis/true_peak.h"

#include <array>

#include "engine/math/portable.h"
#include "engine/signal/peak_between.h"

namespace temblor {
namespace {

constexpr int kPeakTaps = 24;
constexpr int kPeakPhases = 7;  // Between one sample and the next.
using PeakFilter = std::array<std::array<float, kPeakPhases>, kPeakTaps>;

// A sinc under a Hann window, which is flat to 20 kHz.
PeakFilter DesignPeakFilter() {
  PeakFilter filter{};
  for (int tap = 0; tap < kPeakTaps; ++tap) {
    for (int phase = 0; phase < kPeakPhases; ++phase) {
      const double x = tap - (kPeakTaps / 2.0 - 1) - (phase + 1.0) / (kPeakPhases + 1);
      const double window = (1 + portable::CosPi(2 * x / kPeakTaps)) / 2;
      filter[tap][phase] = static_cast<float>(window * portable::SinPi(x) / (portable::kPi * x));
    }
  }
  return filter;
}

}  // namespace

float TruePeak(const FrameBlock& before, const FrameBlock& now, int channel) {
  static const PeakFilter filter = DesignPeakFilter();
  constexpr int kEarlier = kPeakTaps - 1;
  std::array<float, kEarlier + kFramesPerTick> samples{};
  for (int t = 0; t < kEarlier; ++t)
    samples[t] = before.frame(kFramesPerTick - kEarlier + t)[channel];
  for (int t = 0; t < kFramesPerTick; ++t) samples[kEarlier + t] = now.frame(t)[channel];
  return PeakBetween(samples.data(), filter);
}

}  // namespace temblor
