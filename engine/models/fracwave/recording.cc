#include "engine/models/fracwave/recording.h"

#include <array>
#include <cstdint>

#include "engine/math/portable.h"

namespace temblor::fracwave {
namespace {

// The low-pass is a sinc in a Blackman window. It is flat to 0.33 of the rate at which it is read,
// and 70 dB down from half that rate. What it gives is state, so it is not the sampler's filter.
constexpr int kReach = 16;  // Readings each way.
constexpr double kCutoff = 0.41;
constexpr int kKernelSteps = 256;  // From one reading to the next.
// Bounds the work of one reading. At 48 kHz this is six entries a second, far below any sound.
constexpr double kWidestSpacing = 8192;

using Kernel = std::array<double, kReach * kKernelSteps + 2>;

const Kernel& LowPassKernel() {
  static const Kernel kernel = [] {
    Kernel half{};
    half[0] = 2 * kCutoff;
    for (int i = 1; i < kReach * kKernelSteps; ++i) {
      const double distance = static_cast<double>(i) / kKernelSteps;
      const double window = 0.42 + 0.5 * portable::CosPi(distance / kReach) +
                            0.08 * portable::CosPi(2 * distance / kReach);
      half[i] = window * portable::SinPi(2 * kCutoff * distance) / (portable::kPi * distance);
    }
    return half;
  }();
  return kernel;
}

double SpacingOf(double samples) { return std::clamp(samples, 1.0, kWidestSpacing); }

}  // namespace

double Recording::LowPassedAt(double position, double frames) const {
  const Kernel& kernel = LowPassKernel();
  const double spacing = SpacingOf(frames * stride());
  const double steps_per_sample = kKernelSteps / spacing;
  const auto first = static_cast<int64_t>(std::floor(position - kReach * spacing)) + 1;
  const auto last = static_cast<int64_t>(std::floor(position + kReach * spacing));
  const int64_t size = std::ssize(clip_.samples);
  int64_t index = (first % size + size) % size;
  double sum = 0;
  for (int64_t tap = first; tap <= last; ++tap) {
    const double along = std::abs(static_cast<double>(tap) - position) * steps_per_sample;
    const int step = static_cast<int>(along);
    const double weight = kernel[step] + (along - step) * (kernel[step + 1] - kernel[step]);
    sum += weight * clip_.samples[index];
    if (++index == size) index = 0;
  }
  return sum / (spacing * clip_.peak);
}

double Recording::LowPassCostUs(double frames) const {
  constexpr double kTapUs = 0.002;
  return kTapUs * 2 * kReach * SpacingOf(frames * stride());
}

}  // namespace temblor::fracwave
