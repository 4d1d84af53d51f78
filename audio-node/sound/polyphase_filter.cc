#include "audio-node/sound/polyphase_filter.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "engine/core/time.h"

namespace temblor::node {
namespace {

// By Kaiser's formulas, these give a stop band at −105 dB.
constexpr int kTapsAtFullRate = 48;
constexpr double kKaiserBeta = 10.61;
constexpr double kTransition = 0.142;  // As a share of the lower of the two rates.

constexpr double kHighestHeardHz = 20000;

// As a share of half the engine's rate. What the filter lets through may alias only above hearing.
double Cutoff(double lower_rate) {
  const double stop_band = std::max(0.5, 1 - kHighestHeardHz / lower_rate);
  return std::min(1.0, 2 * stop_band - kTransition) * lower_rate / kSampleRate;
}

size_t TapsFor(double lower_rate) {
  return 2 * static_cast<size_t>(std::ceil(kTapsAtFullRate / 2.0 * kSampleRate / lower_rate));
}

// Bessel's I0, as a series that goes on smoothly past the edges at ±1, where the cubic looks.
double KaiserWindow(double x) {
  const double quarter_square = kKaiserBeta * kKaiserBeta * (1 - x * x) / 4;
  double sum = 1;
  double term = 1;
  for (int k = 1; k <= 24; ++k) sum += term *= quarter_square / (k * k);
  return sum;
}

}  // namespace

PolyphaseFilter::PolyphaseFilter(int rate)
    : taps_(TapsFor(std::min(rate, kSampleRate))),
      row_(PaddedSize(taps_)),
      table_((kPhases + 3) * row_),
      kernels_((2 * kFramesAtOnce + 1) * row_) {
  const double radians_per_frame = std::numbers::pi * Cutoff(std::min(rate, kSampleRate));
  const double half = static_cast<double>(taps_) / 2;
  std::vector<double> weights(taps_);
  for (int phase = -1; phase <= kPhases + 1; ++phase) {
    for (size_t tap = 0; tap < taps_; ++tap) {
      const double distance = static_cast<double>(tap) - (half - 1) - 1.0 * phase / kPhases;
      const double angle = radians_per_frame * distance;
      weights[tap] = (angle == 0 ? 1 : std::sin(angle) / angle) * KaiserWindow(distance / half);
    }
    const double gain = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (size_t tap = 0; tap < taps_; ++tap)
      table_[(phase + 1) * row_ + tap] = static_cast<float>(weights[tap] / gain);
  }
}

}  // namespace temblor::node
