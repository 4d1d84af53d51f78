#include "engine/models/scratch/analysis.h"

#include <algorithm>
#include <cmath>

#include "engine/math/portable.h"
#include "engine/models/scratch/stick_slip.h"

namespace temblor::scratch {
namespace {

constexpr int kSettlingIterations = 10000;
constexpr int kLongestPeriod = 256;

// Moves `x` along the orbit.
double LyapunovExponent(double lambda, double& x, int64_t iterations) {
  double sum = 0;
  for (int64_t i = 0; i < iterations; ++i) {
    // The slope is 0 on an orbit through x = 0.5, and the exponent must stay a number.
    sum += portable::Log(std::max(std::abs(4 * lambda * (1 - 2 * x)), 1e-16));
    x = Logistic(lambda, x);
  }
  return sum / static_cast<double>(iterations);
}

}  // namespace

Analysis Analyze(const Settings& settings, double lambda, int64_t iterations) {
  double x = settings.x0;
  for (int i = 0; i < kSettlingIterations; ++i) x = Logistic(lambda, x);
  Analysis analysis = {.lambda = lambda, .lyapunov = LyapunovExponent(lambda, x, iterations)};

  StickSlip map(x);
  int steps = 0;
  while (!analysis.period && analysis.values.size() < kLongestPeriod) {
    do {
      map.Step(lambda, settings.fall);
      ++steps;
    } while (!map.arrived());
    analysis.values.push_back(map.x());
    if (std::abs(map.x() - x) < 1e-9) analysis.period = static_cast<int>(analysis.values.size());
  }
  if (analysis.period > 1) analysis.pitch_hz = settings.rate_hz / steps;
  std::sort(analysis.values.begin(), analysis.values.end());
  return analysis;
}

}  // namespace temblor::scratch
