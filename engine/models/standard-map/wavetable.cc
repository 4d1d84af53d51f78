#include "engine/models/standard-map/wavetable.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "engine/math/portable.h"

namespace temblor::standard_map {
namespace {

constexpr int kSize = Wavetable::kSize;
constexpr int kTopOctave = 9;  // 512 harmonics fill the spectrum of any pitch above 47 Hz.

float ReadCycle(const std::vector<float>& cycle, double x) {
  const double position = (x + 2) * (kSize / 2.0);
  const auto whole = static_cast<unsigned>(position);
  const float before = cycle[whole % kSize];
  return before + static_cast<float>(position - whole) * (cycle[(whole + 1) % kSize] - before);
}

// Adds one harmonic of `cycle` to `sum`.
void AddHarmonic(const std::vector<float>& cycle, unsigned harmonic,
                 const std::vector<double>& sines, std::vector<double>& sum) {
  const auto sine = [&](unsigned i) { return sines[i * harmonic % kSize]; };
  const auto cosine = [&](unsigned i) { return sines[(i * harmonic + kSize / 4) % kSize]; };
  double odd = 0;
  double even = 0;
  for (unsigned i = 0; i < kSize; ++i) {
    odd += cycle[i] * sine(i);
    even += cycle[i] * cosine(i);
  }
  for (unsigned i = 0; i < kSize; ++i) sum[i] += (odd * sine(i) + even * cosine(i)) * 2 / kSize;
}

// The `i`th of kSize samples: interpolated from a short sound, and averaged from a long one.
double Resampled(std::span<const float> samples, size_t i) {
  const size_t first = i * samples.size() / kSize;
  if (samples.size() < kSize) {
    const double fraction = static_cast<double>(i * samples.size() % kSize) / kSize;
    return samples[first] + fraction * (samples[(first + 1) % samples.size()] - samples[first]);
  }
  const size_t end = (i + 1) * samples.size() / kSize;
  double sum = 0;
  for (size_t j = first; j < end; ++j) sum += samples[j];
  return sum / static_cast<double>(end - first);
}

}  // namespace

Wavetable::Wavetable(std::vector<float> cycle) : cycle_(std::move(cycle)) {
  std::vector<double> sines(kSize);
  for (int i = 0; i < kSize; ++i) sines[i] = portable::SinPi(2.0 * i / kSize);
  std::vector<double> sum(kSize);
  for (unsigned harmonic = 1; harmonic <= 1U << kTopOctave; ++harmonic) {
    AddHarmonic(cycle_, harmonic, sines, sum);
    if (!std::has_single_bit(harmonic)) continue;
    for (double& sample : sum) sample = portable::FlushTiny(sample);
    octaves_.emplace_back(sum.begin(), sum.end());
  }
}

absl::StatusOr<Wavetable> Wavetable::FromSound(std::span<const float> samples) {
  if (samples.empty()) return Invalid("the sound is empty");
  std::vector<float> cycle(kSize);
  double mean = 0;
  for (int i = 0; i < kSize; ++i) {
    cycle[i] = static_cast<float>(Resampled(samples, i));
    mean += cycle[i] / double{kSize};
  }
  double peak = 0;
  for (const float sample : cycle) peak = std::max(peak, std::abs(sample - mean));
  if (peak < 1e-6) return Invalid("the sound is silent when taken as one cycle of a waveform");
  for (float& sample : cycle) sample = static_cast<float>((sample - mean) / peak);
  return Wavetable(std::move(cycle));
}

float Wavetable::Exact(double x) const { return ReadCycle(cycle_, x); }

float Wavetable::BandLimited(double x, double p) const {
  // Harmonic h aliases once h·|p| reaches 1, so the exponent of |p| picks the octave.
  const auto bits = std::bit_cast<uint64_t>(std::abs(p));
  const int octave = 1022 - static_cast<int>(bits >> 52);
  if (octave > kTopOctave) return ReadCycle(octaves_.back(), x);
  if (octave <= 0) return ReadCycle(octaves_.front(), x);

  // The top harmonics fade out as they near the limit, so that a glide does not click.
  const float full = ReadCycle(octaves_[octave], x);
  const auto nearness = static_cast<float>(4 * std::abs(p) * (1 << octave) - 3);
  if (nearness <= 0) return full;
  return full + nearness * (ReadCycle(octaves_[octave - 1], x) - full);
}

}  // namespace temblor::standard_map
