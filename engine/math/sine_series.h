// The constants of the portable sine, shared by its scalar and vector forms.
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

// Taylor's series for (sin(r)/r − 1)/r² in r², highest power first: enough for |r| ≤ π/2.
inline constexpr auto kSineSeries = [] {
  std::array<double, 10> series{};
  double term = 1;
  for (size_t n = 1; n <= series.size(); ++n) {
    term /= -static_cast<double>(2 * n * (2 * n + 1));
    series[series.size() - n] = term;
  }
  return series;
}();

}  // namespace temblor::portable
