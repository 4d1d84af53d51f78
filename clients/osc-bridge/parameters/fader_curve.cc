#include "clients/osc-bridge/parameters/fader_curve.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace temblor::osc {
namespace {

constexpr int kSliderSteps = 500;

// With no digits, it is 0.
double ToDigits(double value, int digits) {
  if (digits == 0) return 0;
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.data(), text.data() + text.size(), value,
                                  std::chars_format::scientific, digits - 1)
                        .ptr;
  std::from_chars(text.data(), end, value);
  return value;
}

}  // namespace

FaderCurve::FaderCurve(const v1::ParameterDescription& parameter)
    : min_(parameter.has_usual_min() ? parameter.usual_min() : parameter.min()),
      max_(parameter.has_usual_max() ? parameter.usual_max() : parameter.max()),
      whole_(parameter.type() != v1::ParameterDescription::REAL) {
  // Choices, and the two sides of a switch, are evenly spaced.
  if (whole_ && parameter.type() != v1::ParameterDescription::INTEGER) return;
  logarithmic_ = parameter.logarithmic();
  if (std::abs(parameter.initial()) < (max_ - min_) / 20) knee_ = std::abs(parameter.initial());
}

double FaderCurve::ValueAt(double share) const {
  if (share <= 0) return min_;
  if (share >= 1) return max_;
  const double exact = Unwarp(std::lerp(Warp(min_), Warp(max_), share));
  if (whole_) return std::floor(exact + 0.5);
  for (int digits = 0; digits <= 5; ++digits) {
    const double round = ToDigits(exact, digits);
    if (kSliderSteps * std::abs(ShareOf(round) - share) < 0.45)
      return std::clamp(round, min_, max_);
  }
  return std::clamp(exact, min_, max_);
}

double FaderCurve::ShareOf(double value) const {
  const double length = Warp(max_) - Warp(min_);
  return std::clamp((Warp(value) - Warp(min_)) / (length == 0 ? 1 : length), 0.0, 1.0);
}

double FaderCurve::Warp(double value) const {
  // One that reaches down to zero spends its length on the nine top decades.
  if (logarithmic_) return std::log(std::max(min_ > 0 ? min_ : max_ * 1e-9, value));
  return knee_ > 0 ? std::asinh(value / knee_) : value;
}

double FaderCurve::Unwarp(double warped) const {
  if (logarithmic_) return std::exp(warped);
  return knee_ > 0 ? knee_ * std::sinh(warped) : warped;
}

}  // namespace temblor::osc
