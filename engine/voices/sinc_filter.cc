#include "engine/voices/sinc_filter.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "engine/math/portable.h"

namespace temblor {
namespace {

using Stretches = std::array<double, SincFilter::kCount>;

// Eight to the octave, and exact at the octaves, so that a speed of 2 gets no longer a filter than
// it needs.
const Stretches& FilterStretches() {
  static const Stretches stretches = [] {
    Stretches all{};
    for (int i = 0; i < SincFilter::kCount; ++i) {
      all[i] = (1 << i / 8) * (i % 8 == 0 ? 1 : portable::Pow(2, i % 8 / 8.0));
    }
    return all;
  }();
  return stretches;
}

// Of a distance in samples, before stretching.
double KaiserSinc(double distance) {
  // Together these put the stop band, from half the rate upward, below -95 dB.
  constexpr double kBeta = 9.8;
  constexpr double kBandwidth = 0.901;
  const double edge = distance / (SincFilter::kLeastTaps / 2.0);
  if (std::abs(edge) >= 1) return 0;
  const double quarter_square = kBeta * kBeta * (1 - edge * edge) / 4;
  // The series of Bessel's I0 less its first term, so that the window meets zero without a step.
  double window = 0;
  double term = 1;
  for (int n = 1; n < 22; ++n) {
    term *= quarter_square / (n * n);
    window += term;
  }
  const double x = kBandwidth * distance;
  return x == 0 ? window : window * portable::SinPi(x) / (portable::kPi * x);
}

SincFilter MakeSincFilter(int number) {
  // Interpolating between this many kernels stays below -95 dB. A stretched one is smoother, and
  // needs fewer.
  constexpr double kUnstretchedPhases = 128;
  const double stretch = FilterStretches()[number];
  SincFilter filter{.taps = SincFilter::Taps(number),
                    .phases = static_cast<int>(std::ceil(kUnstretchedPhases / stretch))};
  const int centre = filter.taps / 2 - 1;
  std::vector<double> kernel(filter.taps);
  filter.kernels.reserve((filter.phases + 1) * kernel.size());
  for (int phase = 0; phase <= filter.phases; ++phase) {
    const double position = centre + static_cast<double>(phase) / filter.phases;
    for (int tap = 0; tap < filter.taps; ++tap)
      kernel[tap] = KaiserSinc((tap - position) / stretch);
    const double sum = std::accumulate(kernel.begin(), kernel.end(), 0.0);
    for (const double tap : kernel) filter.kernels.push_back(static_cast<float>(tap / sum));
  }
  return filter;
}

}  // namespace

int SincFilter::For(double ratio) {
  const Stretches& stretches = FilterStretches();
  const auto enough = std::lower_bound(stretches.begin(), stretches.end() - 1, std::abs(ratio));
  return static_cast<int>(enough - stretches.begin());
}

int SincFilter::Taps(int number) {
  return 16 * static_cast<int>(std::ceil(kLeastTaps * FilterStretches()[number] / 16));
}

const SincFilter& SincFilter::Get(int number) {
  static const std::array<SincFilter, kCount> filters = [] {
    std::array<SincFilter, kCount> all;
    for (int i = 0; i < kCount; ++i) all[i] = MakeSincFilter(i);
    return all;
  }();
  return filters[number];
}

}  // namespace temblor
