// Peaks between the samples, by four-fold oversampling as in ITU-R BS.1770.
#pragma once

#include <array>

namespace temblor {

class PeakInterpolator {
 public:
  static constexpr int kTaps = 16;

  PeakInterpolator();

  // The largest magnitude between the samples of a tick, kTaps / 2 frames late. The samples are
  // `stride` apart, and it reads kTaps - 1 of those before `tick`.
  float Peak(const float* tick, int stride) const;

  // What Peak cannot pass, if those samples and their second differences are no larger than these.
  float Bound(float peak, float curvature) const { return peak + overshoot_ * curvature; }

 private:
  std::array<std::array<float, 3>, kTaps> filter_{};
  float overshoot_ = 0;
};

}  // namespace temblor
