#include "engine/models/equations/analysis/rounding.h"

#include <cmath>
#include <numbers>

#include "engine/math/portable.h"

namespace temblor::equations {
namespace {

// Keeps rounding from making 0.2 count as less than 2 tenths.
constexpr double kSlack = 1e-6;

int DecadeOf(double value) {
  return static_cast<int>(std::floor(portable::Log(value * (1 + kSlack)) / std::numbers::ln10));
}

// A tenth is not exact, so it divides by ten instead.
double TimesPowerOfTen(double value, int exponent) {
  double power = 1;
  for (int k = 0; k < std::abs(exponent); ++k) power *= 10;
  return exponent < 0 ? value / power : value * power;
}

}  // namespace

double RoundDownToSeries(double value) {
  const int decade = DecadeOf(value);
  const double digit = TimesPowerOfTen(value, -decade) * (1 + kSlack);
  return TimesPowerOfTen(digit >= 5 ? 5 : digit >= 2 ? 2 : 1, decade);
}

Range RoundOutward(const Range& range) {
  const int decade = DecadeOf(range.width()) - 1;
  // An end that is a hair past a round number, as 1.0001 is, stays at that number.
  constexpr double kHair = 0.01;
  return {TimesPowerOfTen(std::floor(TimesPowerOfTen(range.low, -decade) + kHair), decade) + 0.0,
          TimesPowerOfTen(std::ceil(TimesPowerOfTen(range.high, -decade) - kHair), decade) + 0.0};
}

}  // namespace temblor::equations
