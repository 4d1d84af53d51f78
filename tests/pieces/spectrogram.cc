#include "tests/pieces/spectrogram.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include <kissfft.hh>

namespace temblor::test {
namespace {

constexpr size_t kSecond = Ticks(1000) / kColumnTime;
constexpr size_t kPassage = 30 * kSecond;
constexpr double kSilent = 1e-9;  // Keeps a silence from dividing by zero.

Spectrogram ChangesOf(std::span<const Column> sound) {
  Spectrogram changes(sound.size() - 1);
  for (size_t i = 0; i < changes.size(); ++i)
    std::ranges::transform(sound[i + 1], sound[i], changes[i].begin(), std::minus<>());
  return changes;
}

// For each passage, its scalar product with the one that begins `lag` columns later.
std::vector<double> ProductsOfPassages(const Spectrogram& sound, size_t lag) {
  std::vector<double> running = {0};
  for (size_t i = 0; i + lag < sound.size(); ++i) {
    running.push_back(running.back() + std::transform_reduce(sound[i].begin(), sound[i].end(),
                                                             sound[i + lag].begin(), 0.0F));
  }
  std::vector<double> products(running.size() - kPassage);
  for (size_t i = 0; i < products.size(); ++i) products[i] = running[i + kPassage] - running[i];
  return products;
}

Spectrogram MeansOfPassages(std::span<const Column> sound) {
  Spectrogram means;
  for (size_t start = 0; start + kPassage <= sound.size(); start += kSecond) {
    Column& mean = means.emplace_back();
    for (const Column& column : sound.subspan(start, kPassage)) {
      for (int band = 0; band < kBands; ++band) mean[band] += column[band] / kPassage;
    }
  }
  return means;
}

}  // namespace

// A Spectrum would do, but its window takes longer than a piece does to play.
Column ColumnOf(std::span<const float> samples) {
  constexpr size_t kSize = kSampleRate / kSecond;
  static const kissfft<float> transform(kSize / 2, false);
  static const std::vector<float> hann = [] {
    std::vector<float> window(kSize);
    for (size_t i = 0; i < kSize; ++i)
      window[i] = 1 - std::cos(2 * std::numbers::pi_v<float> * static_cast<float>(i) / kSize);
    return window;
  }();
  std::vector<float> windowed(kSize);
  std::ranges::transform(samples, hann, windowed.begin(), std::multiplies<>());
  std::vector<std::complex<float>> bins(kSize / 2);
  transform.transform_real(windowed.data(), bins.data());

  const auto first_bin = [](int band) { return std::lround(50 * std::exp2(band / 3.0) / kSecond); };
  Column column;
  for (int band = 0; band < kBands; ++band) {
    float power = 0;
    for (auto bin = first_bin(band); bin < first_bin(band + 1); ++bin)
      power += std::norm(bins[bin]);
    column[band] = std::sqrt(power) / kSize;
  }
  return column;
}

double Difference(std::span<const Column> a, std::span<const Column> b) {
  double apart = 0;
  double together = kSilent;
  for (size_t i = 0; i < a.size(); ++i) {
    for (int band = 0; band < kBands; ++band) {
      apart += std::abs(a[i][band] - b[i][band]);
      together += a[i][band] + b[i][band];
    }
  }
  return apart / together;
}

Repeat ClosestRepeat(std::span<const Column> sound) {
  const Spectrogram changes = ChangesOf(sound);
  const std::vector<double> energies = ProductsOfPassages(changes, 0);
  Repeat closest;
  for (size_t lag = 5 * kSecond; lag + kPassage <= changes.size(); ++lag) {
    const std::vector<double> products = ProductsOfPassages(changes, lag);
    for (size_t at = 0; at < products.size(); ++at) {
      const double likeness =
          products[at] / (std::sqrt(energies[at] * energies[at + lag]) + kSilent);
      if (likeness > closest.likeness)
        closest = {likeness, static_cast<double>(at) / kSecond, static_cast<double>(lag) / kSecond};
    }
  }
  return closest;
}

double Novelty(std::span<const Column> earlier, std::span<const Column> later) {
  const Spectrogram known = MeansOfPassages(earlier);
  double most = 0;
  for (const Column& mean : MeansOfPassages(later)) {
    double least = 1;
    for (const Column& old : known) least = std::min(least, Difference({&mean, 1}, {&old, 1}));
    most = std::max(most, least);
  }
  return most;
}

}  // namespace temblor::test
