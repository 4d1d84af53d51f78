#include "engine/binaural/equalizer.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

#include <kissfft/kissfft.hh>

#include "engine/core/time.h"
#include "engine/math/portable.h"

namespace temblor {
namespace {

constexpr int kFftSize = 8192;
constexpr int kBins = kFftSize / 2 + 1;
constexpr double kBinHz = 1.0 * kSampleRate / kFftSize;
constexpr int kEqualizerTaps = 2048;  // Enough to shape the octave above 30 Hz.

using ComplexSignal = std::vector<std::complex<double>>;
using Powers = std::vector<double>;  // By bin.

ComplexSignal Fourier(const ComplexSignal& in, bool inverse = false) {
  static const kissfft<double> forward(kFftSize, false);
  static const kissfft<double> backward(kFftSize, true);
  ComplexSignal out(kFftSize);
  (inverse ? backward : forward).transform(in.data(), out.data());
  if (inverse)
    for (std::complex<double>& value : out) value /= kFftSize;
  return out;
}

Powers MeanPowers(const std::vector<std::span<const float>>& responses) {
  Powers mean(kBins);
  // Two real signals share a transform. Their powers sum to the mean of a bin and its mirror image.
  for (size_t first = 0; first < responses.size(); first += 2) {
    ComplexSignal pair(kFftSize);
    std::ranges::copy(responses[first], pair.begin());
    if (first + 1 < responses.size())
      for (size_t i = 0; i < responses[first + 1].size(); ++i)
        pair[i].imag(responses[first + 1][i]);
    pair = Fourier(pair);
    for (int bin = 0; bin < kBins; ++bin) {
      mean[bin] += (std::norm(pair[bin]) + std::norm(pair[(kFftSize - bin) % kFftSize])) /
                   (2.0 * static_cast<double>(responses.size()));
    }
  }
  return mean;
}

// Over a third of an octave, so that narrow notches are not filled with ringing peaks.
Powers Smoothed(const Powers& powers) {
  constexpr double kSixthOctave = 1.1225;
  Powers smooth(kBins);
  for (int bin = 0; bin < kBins; ++bin) {
    const int low = static_cast<int>(std::ceil(bin / kSixthOctave));
    const int end = std::min(static_cast<int>(bin * kSixthOctave) + 1, kBins);
    smooth[bin] = std::accumulate(powers.begin() + low, powers.begin() + end, 0.0) / (end - low);
  }
  return smooth;
}

// The mean of `value(bin)` with each octave counting alike, over those that carry most music.
template <typename Function>
double PinkMean(Function value) {
  double sum = 0;
  double weights = 0;
  for (int bin = static_cast<int>(100 / kBinHz); bin * kBinHz < 8000; ++bin) {
    sum += value(bin) / bin;
    weights += 1.0 / bin;
  }
  return sum / weights;
}

// Small measuring loudspeakers have little bass, which is worth restoring. What is missing in the
// treble was filtered out on purpose, and only noise is left there.
double MostBoostDb(double hz) { return std::clamp(30 - 18 * (hz - 100) / 200, 12.0, 30.0); }

// By the real cepstrum, folded onto positive times.
std::vector<double> MinimumPhase(const Powers& powers) {
  ComplexSignal signal(kFftSize);
  for (int i = 0; i < kFftSize; ++i) signal[i] = std::log(powers[std::min(i, kFftSize - i)]) / 2;
  signal = Fourier(signal, true);
  for (int i = 1; i < kFftSize; ++i) signal[i] *= i < kFftSize / 2 ? 2 : i == kFftSize / 2 ? 1 : 0;
  signal = Fourier(signal);
  for (std::complex<double>& value : signal) value = std::exp(value);
  signal = Fourier(signal, true);
  std::vector<double> taps(kEqualizerTaps);
  for (int i = 0; i < kEqualizerTaps; ++i) {
    const double faded = std::max(0.0, 2.0 * i / kEqualizerTaps - 1);
    taps[i] = signal[i].real() * (1 + portable::CosPi(faded)) / 2;
  }
  return taps;
}

}  // namespace

absl::StatusOr<std::vector<float>> DesignEqualizer(
    const std::vector<std::span<const float>>& all_round,
    const std::vector<std::span<const float>>& front) {
  const Powers common = Smoothed(MeanPowers(all_round));
  const double typical = std::exp(PinkMean([&](int bin) { return std::log(common[bin] + 1e-20); }));
  Powers inverse(kBins);
  for (int bin = 0; bin < kBins; ++bin) {
    const double least = typical * portable::FromDecibels(-2 * MostBoostDb(bin * kBinHz));
    inverse[bin] = 1 / std::max(common[bin], least);
  }
  const Powers frontal = MeanPowers(front);
  const double power = PinkMean([&](int bin) { return frontal[bin] * inverse[bin]; });
  if (power < 1e-3) return Invalid("its response from the front is all but silent");

  std::vector<float> taps;
  for (const double tap : MinimumPhase(inverse))
    taps.push_back(std::abs(tap) < 1e-9 ? 0 : static_cast<float>(tap * std::sqrt(0.5 / power)));
  return taps;
}

}  // namespace temblor
