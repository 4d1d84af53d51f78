#include "engine/models/standard-map/pendulum.h"

#include <cmath>

namespace temblor::standard_map {
namespace {

// It is the arithmetic-geometric mean of the speeds at the top and at the bottom (Gauss).
double MeanSpeed(double at_top, double k) {
  double low = at_top;
  double high = std::sqrt(at_top * at_top + 4 * k / (portable::kPi * portable::kPi));
  for (int round = 0; round < 10 && high - low > 1e-4 * low; ++round) {
    const double geometric = std::sqrt(low * high);
    high = (low + high) / 2;
    low = geometric;
  }
  return (low + high) / 2;
}

}  // namespace

Orbit OrbitWithMeanSpeed(double x, double p, double k) {
  Orbit orbit(x, p);
  if (k == 0 || p == 0) return orbit;
  // The speed at the top, as a share of the mean, by bisecting its logarithm.
  double low = 1e-6;
  double high = 1;
  for (int round = 0; round < 22; ++round) {
    const double share = std::sqrt(low * high);
    (MeanSpeed(share * std::abs(p), k) < std::abs(p) ? low : high) = share;
  }
  orbit.MatchEnergy({0, high * p}, k);
  return orbit;
}

}  // namespace temblor::standard_map
