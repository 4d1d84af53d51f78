#include "engine/models/equations/analysis/spectrum.h"

#include <algorithm>
#include <bit>
#include <complex>
#include <numeric>
#include <vector>

#include "engine/math/portable.h"

namespace temblor::equations {
namespace {

// Chance gives no line of a broad spectrum this much.
constexpr double kLeastShareOfPower = 0.25;

// Cooley and Tukey's. The size is a power of two.
void FourierTransform(std::vector<std::complex<double>>& values) {
  const size_t size = values.size();
  for (size_t i = 1, reversed = 0; i < size; ++i) {
    size_t bit = size / 2;
    for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
    reversed ^= bit;
    if (i < reversed) std::swap(values[i], values[reversed]);
  }
  for (size_t half = 1; half < size; half *= 2) {
    for (size_t k = 0; k < half; ++k) {
      const double angle = static_cast<double>(k) / half;
      const std::complex turn(portable::CosPi(angle), -portable::SinPi(angle));
      for (size_t i = k; i < size; i += 2 * half) {
        const std::complex odd = turn * values[i + half];
        values[i + half] = values[i] - odd;
        values[i] += odd;
      }
    }
  }
}

}  // namespace

std::optional<double> PeriodOfStrongestLine(std::span<const double> samples) {
  if (samples.size() < 32) return std::nullopt;
  const auto count = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
  std::vector<std::complex<double>> bins(std::bit_ceil(samples.size()));
  for (size_t i = 0; i < samples.size(); ++i)
    bins[i] = (samples[i] - mean) * (1 - portable::CosPi(2 * i / count));
  FourierTransform(bins);

  const int size = static_cast<int>(bins.size());
  const auto power = [&](int bin) { return std::norm(bins[bin]); };
  const int lobe = static_cast<int>(std::ceil(2 * size / count));  // Of Hann's window.
  int peak = 0;
  double total = 0;
  for (int bin = 0; bin <= size / 2; ++bin) {
    total += power(bin);
    if (power(bin) > power(peak)) peak = bin;
  }
  if (peak <= lobe) return std::nullopt;
  double line = 0;
  for (int bin = peak - lobe; bin <= std::min(peak + lobe, size / 2); ++bin) line += power(bin);
  if (!(line > kLeastShareOfPower * total)) return std::nullopt;

  // The top of the lobe is nearly a Gaussian, and so its logarithm a parabola.
  const auto level = [&](int bin) { return portable::Log(power(bin) / total + 1e-30); };
  const double bend = 2 * level(peak) - level(peak - 1) - level(peak + 1);
  return size / (peak + (bend > 0 ? (level(peak + 1) - level(peak - 1)) / (2 * bend) : 0));
}

}  // namespace temblor::equations
