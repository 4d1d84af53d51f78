#include "tests/audio-node/output_analyser.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace temblor::node {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

}  // namespace

double OutputAnalyser::Result::ErrorUs(double share) const {
  if (late_us.empty()) return std::numeric_limits<double>::infinity();
  std::vector<float> sizes = late_us;
  for (float& size : sizes) size = std::abs(size);
  const auto nth = sizes.begin() + std::llround(share * (sizes.size() - 1));
  std::nth_element(sizes.begin(), nth, sizes.end());
  return *nth;
}

OutputAnalyser::OutputAnalyser(double hz, std::span<const float> rendered, TimelineTime start)
    : hz_(hz), true_phasor_(Phasor(rendered, start, Frames(1))) {}

void OutputAnalyser::Analyse(std::span<const float> samples, TimelineTime start, Seconds spacing) {
  const double twice_cosine = 2 * std::cos(kTurn * hz_ * spacing.count());
  double corner = 0;
  for (const float sample : samples) {
    corner = std::max(corner, std::abs(sample - twice_cosine * last_ + before_last_));
    before_last_ = std::exchange(last_, sample);
  }
  result_.largest_discontinuity =
      std::max(result_.largest_discontinuity, corner / std::abs(true_phasor_));

  const std::complex<double> heard = Phasor(samples, start, spacing) / true_phasor_;
  if (std::abs(std::abs(heard) - 1) < 0.005) {
    result_.late_us.push_back(-1e6 * std::arg(heard) / (kTurn * hz_));
  } else {
    result_.missing += spacing * samples.size();
  }
}

// Fits a·cos + b·sin by least squares, which needs no whole number of cycles.
std::complex<double> OutputAnalyser::Phasor(std::span<const float> samples, TimelineTime start,
                                            Seconds spacing) const {
  const double turns = hz_ * Seconds(start.time_since_epoch()).count();
  const std::complex<double> step = std::polar(1.0, kTurn * hz_ * spacing.count());
  double c = std::cos(kTurn * (turns - std::floor(turns)));
  double s = std::sin(kTurn * (turns - std::floor(turns)));
  double cc = 0, cs = 0, ss = 0, xc = 0, xs = 0;
  for (const float x : samples) {
    cc += c * c;
    cs += c * s;
    ss += s * s;
    xc += x * c;
    xs += x * s;
    s = std::exchange(c, c * step.real() - s * step.imag()) * step.imag() + s * step.real();
  }
  return std::complex(xc * ss - xs * cs, xc * cs - xs * cc) / (cc * ss - cs * cs);
}

}  // namespace temblor::node
