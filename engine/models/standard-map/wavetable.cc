#include "engine/models/standard-map/wavetable.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "engine/core/names.h"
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

std::vector<double> SineCycle() {
  std::vector<double> sines(kSize);
  for (int i = 0; i < kSize; ++i) sines[i] = portable::SinPi(2.0 * i / kSize);
  return sines;
}

std::vector<std::vector<float>> OctavesBySums(const std::vector<float>& cycle) {
  const std::vector<double> sines = SineCycle();
  std::vector<std::vector<float>> octaves;
  std::vector<double> sum(kSize);
  for (unsigned harmonic = 1; harmonic <= 1U << kTopOctave; ++harmonic) {
    AddHarmonic(cycle, harmonic, sines, sum);
    if (!std::has_single_bit(harmonic)) continue;
    for (double& sample : sum) sample = portable::FlushTiny(sample);
    octaves.emplace_back(sum.begin(), sum.end());
  }
  return octaves;
}

// The fast Hartley transform, which is its own inverse but for a factor of kSize. The tables reach
// the state, so it cannot be a library's, whose rounding may differ between computers.
void Hartley(const std::vector<double>& sines, std::vector<double>& values) {
  std::vector<double> next(kSize);
  // Each pass joins the transforms of length `half`, which lie interleaved `stride` × 2 apart.
  for (size_t half = 1, stride = kSize / 2; stride > 0; half *= 2, stride /= 2) {
    for (size_t bin = 0; bin < half; ++bin) {
      const double sine = sines[bin * stride];
      const double cosine = sines[bin * stride + kSize / 4];
      const double* even = &values[2 * bin * stride];
      const double* mirrored = &values[(2 * ((half - bin) % half) + 1) * stride];
      for (size_t i = 0; i < stride; ++i) {
        const double odd = cosine * even[stride + i] + sine * mirrored[i];
        next[bin * stride + i] = even[i] + odd;
        next[(bin + half) * stride + i] = even[i] - odd;
      }
    }
    values.swap(next);
  }
}

// The same as OctavesBySums but for rounding, and quick enough for hundreds of frames.
std::vector<std::vector<float>> OctavesByTransform(const std::vector<float>& cycle) {
  static const std::vector<double> sines = SineCycle();
  std::vector<double> spectrum(cycle.begin(), cycle.end());
  Hartley(sines, spectrum);
  std::vector<std::vector<float>> octaves;
  for (int octave = 0; octave <= kTopOctave; ++octave) {
    std::vector<double> kept(kSize);
    for (int harmonic = 1; harmonic <= 1 << octave; ++harmonic) {
      for (const int bin : {harmonic, kSize - harmonic}) kept[bin] = spectrum[bin] / kSize;
    }
    Hartley(sines, kept);
    for (double& sample : kept) sample = portable::FlushTiny(sample);
    octaves.emplace_back(kept.begin(), kept.end());
  }
  return octaves;
}

}  // namespace

Wavetable::Wavetable(std::vector<float> cycle)
    : cycle_(std::move(cycle)), octaves_(OctavesBySums(cycle_)) {}

absl::StatusOr<std::vector<Wavetable>> Wavetable::FromSound(std::span<const float> samples,
                                                            size_t count) {
  const size_t length = samples.size() / count;
  if (length == 0) return Invalid("the sound is empty");
  std::vector<std::vector<float>> cycles(count, std::vector<float>(kSize));
  std::vector<double> means(count);
  double peak = 0;
  for (size_t frame = 0; frame < count; ++frame) {
    for (int i = 0; i < kSize; ++i) {
      cycles[frame][i] = static_cast<float>(Resampled(samples.subspan(frame * length, length), i));
      means[frame] += cycles[frame][i] / double{kSize};
    }
    for (const float sample : cycles[frame]) peak = std::max(peak, std::abs(sample - means[frame]));
  }
  if (peak < 1e-6) {
    return Invalid("the sound is silent when taken as ", Counted(count, "cycle"), " of a waveform");
  }
  std::vector<Wavetable> frames;
  for (size_t frame = 0; frame < count; ++frame) {
    std::vector<float>& cycle = cycles[frame];
    for (float& sample : cycle) sample = static_cast<float>((sample - means[frame]) / peak);
    // Logged sessions depend on the rounding of a lone cycle's sums.
    Octaves octaves = count == 1 ? OctavesBySums(cycle) : OctavesByTransform(cycle);
    frames.push_back({std::move(cycle), std::move(octaves)});
  }
  return frames;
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
