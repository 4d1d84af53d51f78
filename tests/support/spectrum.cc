#include "tests/support/spectrum.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <kissfft.hh>

namespace temblor::test {
namespace {

constexpr double kKaiserBeta = 19;
constexpr size_t kMainLobeBins = 8;  // On each side.

double BesselI0(double x) {
  double sum = 1;
  double term = 1;
  for (int k = 1; term > 1e-17 * sum; ++k) sum += term *= x * x / (4.0 * k * k);
  return sum;
}

}  // namespace

double Decibels(double amplitude) { return 20 * std::log10(std::max(std::abs(amplitude), 1e-15)); }

double PeakDb(std::span<const float> samples) {
  float peak = 0;
  for (const float sample : samples)
    peak = std::isnan(sample) ? INFINITY : std::max(peak, std::abs(sample));
  return Decibels(peak);
}

double RmsDb(std::span<const float> samples) {
  double sum = 0;
  for (const double sample : samples) sum += sample * sample;
  return Decibels(std::sqrt(sum / static_cast<double>(samples.size())));
}

double DifferenceDb(std::span<const float> a, std::span<const float> b) {
  if (a.size() != b.size() || a.empty())
    throw std::invalid_argument("the signals differ in length, or are empty");
  std::vector<float> difference(a.size());
  std::transform(a.begin(), a.end(), b.begin(), difference.begin(), std::minus<>());
  return PeakDb(difference);
}

Spectrum::Spectrum(std::span<const float> samples, double sample_rate)
    : bin_hz_(sample_rate / static_cast<double>(samples.size())) {
  const size_t size = samples.size();
  std::vector<std::complex<double>> in(size);
  std::vector<std::complex<double>> out(size);
  double sum = 0;
  double squares = 0;
  for (size_t i = 0; i < size; ++i) {
    const double position = 2.0 * static_cast<double>(i) / static_cast<double>(size) - 1;
    const double weight = BesselI0(kKaiserBeta * std::sqrt(1 - position * position));
    in[i] = weight * samples[i];
    sum += weight;
    squares += weight * weight;
  }
  kissfft<double>(size, false).transform(in.data(), out.data());
  for (size_t bin = 0; bin <= size / 2; ++bin) amplitude_.push_back(2 * std::abs(out[bin]) / sum);
  noise_bins_ = static_cast<double>(size) * squares / (sum * sum);
}

size_t Spectrum::Bin(double hz) const {
  return static_cast<size_t>(
      std::clamp(std::round(hz / bin_hz_), 0.0, static_cast<double>(amplitude_.size() - 1)));
}

size_t Spectrum::PeakBin(double low_hz, double high_hz) const {
  return std::max_element(amplitude_.begin() + Bin(low_hz), amplitude_.begin() + Bin(high_hz) + 1) -
         amplitude_.begin();
}

// The top of a parabola through the three highest levels, since a component lies between bins.
Spectrum::Peak Spectrum::FindPeak(double low_hz, double high_hz) const {
  const size_t bin = PeakBin(low_hz, high_hz);
  const Peak coarse{static_cast<double>(bin) * bin_hz_, Decibels(amplitude_[bin])};
  if (bin == 0 || bin + 1 == amplitude_.size()) return coarse;
  const double left = Decibels(amplitude_[bin - 1]);
  const double right = Decibels(amplitude_[bin + 1]);
  if (std::max(left, right) >= coarse.db) return coarse;
  const double offset = (left - right) / (2 * (left + right - 2 * coarse.db));
  return {coarse.hz + offset * bin_hz_, coarse.db - (left - right) * offset / 4};
}

double Spectrum::PeakHz(double low_hz, double high_hz) const {
  return FindPeak(low_hz, high_hz).hz;
}
double Spectrum::PeakDb(double low_hz, double high_hz) const {
  return FindPeak(low_hz, high_hz).db;
}

double Spectrum::BandDb(double low_hz, double high_hz) const {
  double power = 0;
  for (size_t bin = Bin(low_hz); bin <= Bin(high_hz); ++bin)
    power += amplitude_[bin] * amplitude_[bin];
  return Decibels(std::sqrt(power / noise_bins_));
}

double Spectrum::SpurDbc() const {
  const size_t peak = PeakBin(0, 1e9);
  double spur = 0;
  for (size_t bin = 0; bin < amplitude_.size(); ++bin) {
    if (bin + kMainLobeBins < peak || bin > peak + kMainLobeBins)
      spur = std::max(spur, amplitude_[bin]);
  }
  return Decibels(spur) - Decibels(amplitude_[peak]);
}

double Spectrum::CentroidHz() const {
  double power = 0;
  double moment = 0;
  for (size_t bin = 0; bin < amplitude_.size(); ++bin) {
    power += amplitude_[bin] * amplitude_[bin];
    moment += amplitude_[bin] * amplitude_[bin] * static_cast<double>(bin) * bin_hz_;
  }
  return moment / power;
}

}  // namespace temblor::test
