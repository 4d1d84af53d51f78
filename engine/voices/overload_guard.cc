#include "engine/voices/overload_guard.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/voices/fade.h"

namespace temblor {
namespace {

constexpr int kReturnTicks = 16;

template <size_t kSize>
void ShiftIn(double value, std::array<double, kSize>& values) {
  std::copy(values.begin() + 1, values.end(), values.begin());
  values.back() = value;
}

}  // namespace

double OverloadGuard::AllowedGain(double peak, bool usable) {
  // An overload that grows by more than this in a tick would be a click even at full scale.
  constexpr double kSurge = 2;
  // 43 dB a second, which does not distort a bass note. After a burst far above what follows, that
  // would leave seconds of silence, so most of the way is covered quickly.
  constexpr double kRelease = 0.995;
  constexpr double kQuickRelease = 0.9;
  constexpr double kFarAbove = 16;

  const bool surging = peak > kSurge * envelope_;
  const double floor = std::max(peak, 1.0);
  const double release = envelope_ > kFarAbove * floor ? kQuickRelease : kRelease;
  envelope_ = usable ? std::max(floor, envelope_ * release) : 1;
  usable_ticks_ = usable && !surging ? std::min(usable_ticks_ + 1, kReturnTicks) : 0;
  return FadeIn(usable_ticks_, kReturnTicks) / envelope_;
}

void OverloadGuard::Process(const Samples& input, bool usable, float* output) {
  // A bell shape, so that the gain has no sharp corners. They add up to exactly 1.
  constexpr std::array<double, kSmoothingTicks> kWeights = {2. / 32, 6. / 32, 8. / 32,
                                                            8. / 32, 6. / 32, 2. / 32};
  float peak = 0;
  for (const float sample : input) peak = std::max(peak, std::abs(sample));
  quiet_ticks_ = peak == 0 ? std::min(quiet_ticks_ + 1, kDelayTicks + 1) : 0;

  // Each of these minima covers the tick that is leaving and the next, so their mean suits both.
  ShiftIn(AllowedGain(peak, usable), allowed_);
  ShiftIn(*std::min_element(allowed_.begin(), allowed_.end()), minima_);
  const double from = gain_;
  gain_ = 0;
  for (int i = 0; i < kSmoothingTicks; ++i) gain_ += kWeights[i] * minima_[i];

  Samples& leaving = delayed_[oldest_];
  const double slope = (gain_ - from) / kFramesPerTick;
  for (int i = 0; i < kFramesPerTick; ++i) {
    // The clamp is for rounding alone.
    output[i] = std::clamp(static_cast<float>(leaving[i] * (from + slope * (i + 1))), -1.0F, 1.0F);
  }
  leaving = input;
  oldest_ = (oldest_ + 1) % kDelayTicks;
}

void OverloadGuard::Transfer(StateArchive& archive) {
  for (Samples& frames : delayed_) archive.Fields(frames);
  archive.Field(oldest_, 0, kDelayTicks - 1);
  archive.Fields(allowed_, 0, 1);
  archive.Fields(minima_, 0, 1);
  archive.Field(gain_, 0, 1);
  archive.Field(envelope_, 1, std::numeric_limits<float>::max());
  archive.Field(usable_ticks_, 0, kReturnTicks);
  archive.Field(quiet_ticks_, 0, kDelayTicks + 1);
}

}  // namespace temblor
