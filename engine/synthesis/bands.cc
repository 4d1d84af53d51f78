#include "engine/synthesis/bands.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>
#include <vector>

#include "engine/math/portable.h"

namespace temblor {
namespace {

using Samples = std::array<double, kFramesPerTick>;
using Basis = std::vector<Samples>;

// What a voice of the band can be, up to a weighted sum. The frequencies crowd towards the edges,
// as Chebyshev's nodes do, since that is where a fit errs.
std::vector<Samples> ExamplesOf(double low_hz, double high_hz) {
  constexpr int kFrequencies = 24;
  std::vector<Samples> examples;
  for (int i = 0; i < kFrequencies; ++i) {
    const double hz = std::midpoint(low_hz, high_hz) +
                      (high_hz - low_hz) / 2 * portable::CosPi(i / (kFrequencies - 1.0));
    for (const double glide_hz : {-kMostBandGlideHz, 0, kMostBandGlideHz}) {
      for (const double half_turns : {0.0, 0.5}) {
        Samples rising{};
        Samples falling{};
        for (int frame = 0; frame < kFramesPerTick; ++frame) {
          const double t = frame - (kFramesPerTick - 1) / 2.0;
          const double sine = portable::SinPi(
              half_turns + (2 * hz + glide_hz * t / kFramesPerTick) * t / kSampleRate);
          rising[frame] = sine * (frame + 1) / kFramesPerTick;
          falling[frame] = sine - rising[frame];
        }
        examples.insert(examples.end(), {rising, falling});
      }
    }
  }
  return examples;
}

void SubtractScaled(const Samples& samples, double scale, Samples& from) {
  const Samples copy = samples;  // Which `from` cannot overlap, so that the loop runs in vectors.
  for (int frame = 0; frame < kFramesPerTick; ++frame) from[frame] -= scale * copy[frame];
}

// Gram-Schmidt with pivoting: takes the frame that those so far explain least, and fits the others
// to it by least squares.
Basis Span(std::vector<Samples> residues, size_t points, BandFit& fit) {
  Basis basis(points);
  for (size_t point = 0; point < basis.size(); ++point) {
    Samples energy{};
    for (const Samples& residue : residues) {
      for (int frame = 0; frame < kFramesPerTick; ++frame)
        energy[frame] += residue[frame] * residue[frame];
    }
    const uint32_t pivot = fit.frames[point] = std::ranges::max_element(energy) - energy.begin();
    for (const Samples& residue : residues)
      SubtractScaled(residue, -residue[pivot] / energy[pivot], basis[point]);
    for (Samples& residue : residues) SubtractScaled(basis[point], residue[pivot], residue);
  }
  return basis;
}

// Recombines the basis so that one is 1 at the frame, and all the others 0.
void Pivot(size_t point, uint32_t frame, Basis& basis) {
  const double value = basis[point][frame];
  for (double& each : basis[point]) each /= value;
  for (size_t other = 0; other < basis.size(); ++other) {
    if (other != point) SubtractScaled(basis[point], basis[other][frame], basis[other]);
  }
}

// A large weight would magnify rounding. Moving its point to its frame makes them all smaller.
bool MoveWorstPoint(Basis& basis, BandFit& fit) {
  const auto size = [](double weight) { return std::abs(weight); };
  const auto largest = [&](const Samples& samples) {
    return size(std::ranges::max(samples, {}, size));
  };
  const auto point =
      static_cast<size_t>(std::ranges::max_element(basis, {}, largest) - basis.begin());
  if (largest(basis[point]) < 1.02) return false;
  fit.frames[point] = std::ranges::max_element(basis[point], {}, size) - basis[point].begin();
  Pivot(point, fit.frames[point], basis);
  return true;
}

BandFit Fit(size_t band) {
  BandFit fit{};
  Basis basis = Span(ExamplesOf(band == 0 ? 0 : kBands[band - 1].high_hz, kBands[band].high_hz),
                     kBands[band].points, fit);
  for (size_t point = 0; point < basis.size(); ++point) Pivot(point, fit.frames[point], basis);
  while (MoveWorstPoint(basis, fit)) continue;
  for (size_t point = 0; point < basis.size(); ++point) {
    fit.ramp[point] = kTickRamp[fit.frames[point]];
    std::ranges::copy(basis[point], fit.weights[point].begin());
  }
  return fit;
}

}  // namespace

const BandFit& FitOf(size_t band) {
  static std::array<std::once_flag, kBands.size()> fitted;
  static std::array<BandFit, kBands.size()> fits;
  std::call_once(fitted[band], [band] { fits[band] = Fit(band); });
  return fits[band];
}

}  // namespace temblor
