#include "engine/signal/rate_converter.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "engine/math/portable.h"

namespace temblor {
namespace {

constexpr int kTaps = RateConverter::kTaps;
constexpr int kCentreTap = kTaps / 2 - 1;
constexpr int kFractionBits = StepClock::kFractionBits;
constexpr uint64_t kOneStep = StepClock::kOneStep;
constexpr int kKernelBits = 8;  // Enough that interpolating between kernels stays below -100 dB.
constexpr int kKernels = 1 << kKernelBits;
constexpr int kBlendBits = kFractionBits - kKernelBits;

using Kernel = std::array<float, kTaps>;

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
std::vector<Kernel> MakeKernels() {
  std::vector<Kernel> kernels(kKernels + 1);
  for (int i = 0; i <= kKernels; ++i) {
    std::array<double, kTaps> taps{};
    double sum = 0;
    for (int tap = 0; tap < kTaps; ++tap) {
      taps[tap] = WindowedSinc(tap - kCentreTap - static_cast<double>(i) / kKernels);
      sum += taps[tap];
    }
    for (int tap = 0; tap < kTaps; ++tap) kernels[i][tap] = static_cast<float>(taps[tap] / sum);
  }
  return kernels;
}

// Four lanes on every CPU, whatever it could do, because the width decides the order of the sum.
using Quad = float __attribute__((vector_size(16)));

Quad LoadQuad(const float* from) {
  Quad quad;
  std::memcpy(&quad, from, sizeof quad);
  return quad;
}

float Convolve(const float* steps, const Kernel& before, const Kernel& after, float blend) {
  Quad early = {};
  Quad late = {};
#pragma GCC unroll 16
  for (int tap = 0; tap < kTaps; tap += 4) {
    const Quad four = LoadQuad(steps + tap);
    early += four * LoadQuad(&before[tap]);
    late += four * LoadQuad(&after[tap]);
  }
  const Quad sum = early + (late - early) * blend;
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

}  // namespace

std::span<float> RateConverter::Open(double rate_hz) {
  const std::span<float> fresh(&steps_[kTaps], clock_.Open(rate_hz));
  std::fill(fresh.begin(), fresh.end(), 0.0F);
  return fresh;
}

void RateConverter::Close(float* frames) {
  static const std::vector<Kernel> kernels = MakeKernels();
  uint64_t phase = clock_.phase();
  for (int frame = 0; frame < kFramesPerTick; ++frame) {
    phase += clock_.stride();
    const float* window = &steps_[phase / kOneStep];
    const uint64_t fraction = phase % kOneStep;
    if (fraction == 0) {
      frames[frame] = window[kCentreTap];
      continue;
    }
    const uint64_t kernel = fraction >> kBlendBits;
    const auto rest = static_cast<int64_t>(fraction - (kernel << kBlendBits));
    const float blend = static_cast<float>(rest) / (int64_t{1} << kBlendBits);
    frames[frame] = Convolve(window, kernels[kernel], kernels[kernel + 1], blend);
  }
  std::memmove(steps_.data(), &steps_[phase / kOneStep], kTaps * sizeof(float));
  clock_.Close();
}

void RateConverter::Transfer(StateArchive& archive) {
  std::span<float> history(steps_.data(), kTaps);
  archive.Fields(history, -16, 16);
  clock_.Transfer(archive);
}

}  // namespace temblor
