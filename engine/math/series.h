// The constants of the portable functions, shared by their scalar and vector forms.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>

namespace temblor::portable {

// Adding this and taking it away rounds to a whole number, whose parity is then the sum's last bit.
inline constexpr double kRounder = 0x1.8p52;

// π in three parts. The first two are short, so their products with a whole number are exact.
inline constexpr std::array<double, 3> kPiParts = {0x1.921fb5p+1, 0x1.110b46p-25,
                                                   0x1.1a62633145c07p-53};

// ln 2 in two parts, the first of them short.
inline constexpr double kLn2High = 0x1.62e42feep-1;
inline constexpr double kLn2Low = 0x1.a39ef35793c76p-33;

// Whole powers up to this are products, and others go through a logarithm.
inline constexpr int kMostSquaredPower = 64;

// Coefficients with the highest power first. `next` gives the nth from the one before, which for
// the first is 1.
template <size_t kTerms, typename Next>
constexpr std::array<double, kTerms> Series(Next next) {
  std::array<double, kTerms> series{};
  double term = 1;
  for (size_t n = 1; n <= kTerms; ++n)
    series[kTerms - n] = term = next(term, static_cast<double>(n));
  return series;
}

inline constexpr auto kNextOfSine = [](double term, double n) {
  return term / -(2 * n * (2 * n + 1));
};

// Taylor's series for (sin(r)/r − 1)/r² in r²: enough for |r| ≤ π/2, and for |r| ≤ π/4.
inline constexpr auto kSineSeries = Series<10>(kNextOfSine);
inline constexpr auto kShortSineSeries = Series<8>(kNextOfSine);
// (cos(r) − 1)/r² in r², for |r| ≤ π/4.
inline constexpr auto kCosineSeries =
    Series<8>([](double term, double n) { return term / -(2 * n * (2 * n - 1)); });
// (e^r − 1 − r)/r² in r, for |r| ≤ ln(2)/2.
inline constexpr auto kExpSeries = Series<12>([](double term, double n) { return term / (n + 1); });
// (artanh(z)/z − 1)/z² in z², for |z| ≤ 0.172.
inline constexpr auto kArtanhSeries =
    Series<10>([](double /*term*/, double n) { return 1 / (2 * n + 1); });
// (arctan(z)/z − 1)/z² in z², for |z| ≤ √2 − 1.
inline constexpr auto kArctanSeries =
    Series<20>([](double term, double n) { return (term < 0 ? 1 : -1) / (2 * n + 1); });

}  // namespace temblor::portable
