#include "engine/math/portable.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "engine/math/series.h"

namespace temblor::portable {
namespace {

// sin(r + π·half_turns), where `rounded` is half_turns + kRounder.
inline double SineNearZero(double r, double rounded) {
  const double r2 = r * r;
  const double r4 = r2 * r2;
  // Two chains, of the odd and the even powers, take half as long as one.
  double odd = kSineSeries[0];
  double even = kSineSeries[1];
#pragma GCC unroll 4
  for (size_t i = 2; i < kSineSeries.size(); i += 2) {
    odd = odd * r4 + kSineSeries[i];
    even = even * r4 + kSineSeries[i + 1];
  }
  const double sine = r + r * r2 * (odd * r2 + even);
  return std::bit_cast<double>(std::bit_cast<uint64_t>(sine) ^ std::bit_cast<uint64_t>(rounded)
                                                                   << 63);
}

double LessHalfTurns(double radians, double half_turns) {
#pragma GCC unroll 3
  for (const double part : kPiParts) radians -= half_turns * part;
  return radians;
}

// Past this a number has no fraction left to speak of, and the reductions below would overflow.
double Tame(double x) { return std::abs(x) < 0x1p40 ? x : 0; }

// For a normal result.
double PowerOfTwo(int exponent) {
  return std::bit_cast<double>(static_cast<uint64_t>(exponent + 1023) << 52);
}

}  // namespace

double Sin(double radians) {
  radians = Tame(radians);
  const double rounded = radians * std::numbers::inv_pi + kRounder;
  return SineNearZero(LessHalfTurns(radians, rounded - kRounder), rounded);
}

double Cos(double radians) {
  radians = Tame(radians);
  const double rounded = (radians * std::numbers::inv_pi + 0.5) + kRounder;
  return SineNearZero(LessHalfTurns(radians, (rounded - kRounder) - 0.5), rounded);
}

double SinPi(double x) {
  x = Tame(x);
  const double rounded = x + kRounder;
  return SineNearZero((x - (rounded - kRounder)) * kPi, rounded);
}

double CosPi(double x) {
  x = Tame(x);
  const double rounded = (x + 0.5) + kRounder;
  return SineNearZero((x - ((rounded - kRounder) - 0.5)) * kPi, rounded);
}

double Atan2Pi(double y, double x) {
  const double across = std::abs(x);
  const double up = std::abs(y);
  const double slope = up == 0 ? 0 : std::min(across, up) / std::max(across, up);
  const bool upper = slope > std::numbers::sqrt2 - 1;
  const double z = upper ? (slope - 1) / (slope + 1) : slope;
  double sum = 0;
  for (const double term : kArctanSeries) sum = sum * (z * z) + term;
  double half_turns = (upper ? 0.25 : 0) + (z + z * (z * z) * sum) / kPi;
  if (across < up) half_turns = 0.5 - half_turns;
  if (x < 0) half_turns = 1 - half_turns;
  return y < 0 ? -half_turns : half_turns;
}

double Exp(double x) {
  x = std::clamp(x, -700.0, 700.0);
  const double octaves = (x * std::numbers::log2e + kRounder) - kRounder;
  const double r = (x - octaves * kLn2High) - octaves * kLn2Low;
  double sum = 1;
#pragma GCC unroll 13
  for (int n = 13; n > 0; --n) sum = 1 + sum * (r / n);
  return sum * PowerOfTwo(static_cast<int>(octaves));
}

double Log(double x) {
  int octaves = 0;
  double mantissa = std::frexp(x, &octaves);
  if (mantissa < std::numbers::sqrt2 / 2) {
    mantissa *= 2;
    --octaves;
  }
  // ln m = 2·artanh(z).
  const double z = (mantissa - 1) / (mantissa + 1);
  double sum = 0;
#pragma GCC unroll 12
  for (int n = 23; n > 0; n -= 2) sum = sum * (z * z) + 1.0 / n;
  return octaves * kLn2High + (2 * z * sum + octaves * kLn2Low);
}

}  // namespace temblor::portable
