// Elementary functions that give the same bits on every CPU and compiler, which libm's do not. They
// are good to a few units in the last place. std::sqrt, floor, abs and fmod are exact, and so may
// also touch the state.
#pragma once

#include <cmath>
#include <numbers>

namespace temblor::portable {

inline constexpr double kPi = std::numbers::pi;

double Sin(double radians);  // Loses absolute accuracy past about 1e8.
double Cos(double radians);
double SinPi(double x);  // sin(πx); exactly zero at whole numbers.
double CosPi(double x);
double Atan2Pi(double y, double x);  // atan2(y, x)/π, from −1 to 1; exact on the axes, and −0 is 0.
double Exp(double x);                // Saturates instead of leaving the normal numbers.
double Log(double x);                // For x > 0.
inline double Pow(double base, double exponent) { return Exp(exponent * Log(base)); }
inline double FromDecibels(double db) { return db == 0 ? 1 : Exp(db * (std::numbers::ln10 / 20)); }

// Zero for what is far below hearing, so that a decay never reaches the slow denormal numbers.
template <typename T>
T FlushTiny(T x) {
  return std::abs(x) < static_cast<T>(1e-24) ? T{0} : x;
}

}  // namespace temblor::portable
