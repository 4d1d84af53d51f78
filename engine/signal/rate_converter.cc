#include "engine/signal/rate_converter.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "engine/math/portable.h"

namespace temblor {
namespace {

constexpr int kTaps = RateConverter::kTaps;
constexpr int kKernels = 1 << kPolyphaseBits;

double BesselI0(double x) {
  double sum = 1;
  double term = 1;
  for (int n = 1; n < 30; ++n) {
    term *= x * x / (4 * n * n);
    sum += term;
  }
  return sum;
}

// A sinc in a Kaiser window. Its cut-off is exactly half the model's rate, so that it passes
// through the model's own samples, and an orbit of period 2 keeps its level.
double WindowedSinc(double steps) {
  constexpr double kBeta = 10.6;
  const double edge = steps / (kTaps / 2.0);
  const double sinc = steps == 0 ? 1 : portable::SinPi(steps) / (portable::kPi * steps);
  return sinc * BesselI0(kBeta * std::sqrt(1 - edge * edge));
}

// For evenly spaced moments from one step to the next, both included.
std::vector<KernelPair> MakeKernels() {
  std::vector<KernelPair> pairs(kKernels);
  for (int i = 0; i <= kKernels; ++i) {
    std::array<double, kTaps> taps{};
    double sum = 0;
    for (int tap = 0; tap < kTaps; ++tap) {
      taps[tap] = WindowedSinc(tap - kCentreTap - static_cast<double>(i) / kKernels);
      sum += taps[tap];
    }
    for (int tap = 0; tap < kTaps; ++tap) {
      const auto weight = static_cast<float>(taps[tap] / sum);
      if (i < kKernels) pairs[i].early(tap) = weight;
      if (i > 0) pairs[i - 1].late(tap) = weight;
    }
  }
  return pairs;
}

}  // namespace

std::span<float> RateConverter::Open(double rate_hz) {
  const std::span<float> fresh(&steps_[kTaps], clock_.Open(rate_hz));
  std::fill(fresh.begin(), fresh.end(), 0.0F);
  return fresh;
}

void RateConverter::Close(float* frames) {
  static const std::vector<KernelPair> kernels = MakeKernels();
  ApplyPolyphase(kernels.data(), steps_.data(), clock_, frames);
  std::memmove(steps_.data(), &steps_[clock_.steps()], kTaps * sizeof(float));
  clock_.Close();
}

void RateConverter::Transfer(StateArchive& archive) {
  std::span<float> history(steps_.data(), kTaps);
  archive.Fields(history, -16, 16);
  clock_.Transfer(archive);
}

}  // namespace temblor
