#pragma once

namespace temblor::node {

// Slopes are how much faster one clock is than another.
inline constexpr double kUsualSlope = 50e-6;    // Between two ordinary crystals.
inline constexpr double kSteepestSlope = 5e-3;  // No working clock is further out.

// How far to believe the slope of a line that is `uncertainty` from the truth, and rests on
// readings from `span`, both in seconds. A few scattered ones say less than we knew without them.
class SlopeUncertainty {
 public:
  SlopeUncertainty(double uncertainty, double span)
      : span_(span), relative_(3 * uncertainty / span / kUsualSlope) {}

  // The weight of the measured slope beside the expected one, from 0 to 1.
  double weight() const { return 1 / (1 + relative_ * relative_); }
  // Whether it is good to about ten parts per million.
  bool settled() const { return span_ >= kSettledSpan && relative_ < kSettledRelative; }

 private:
  static constexpr double kSettledSpan = 10;
  static constexpr double kSettledRelative = 0.2;

  double span_;
  double relative_;  // The slope's uncertainty, as a multiple of kUsualSlope.
};

}  // namespace temblor::node
