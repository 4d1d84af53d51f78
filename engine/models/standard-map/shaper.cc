#include "engine/models/standard-map/shaper.h"

#include <cmath>
#include <vector>

namespace temblor::standard_map {
namespace {

// Each rises through zero at x = 0, as the sine does, and is 0 in the middle of a jump.
double Outline(Waveform waveform, double x) {
  if (x == 0 || x == -1) return 0;
  const double side = x < 0 ? -1 : 1;
  if (waveform == Waveform::kTriangle) return side * (1 - std::abs(2 * std::abs(x) - 1));
  return waveform == Waveform::kSaw ? x : side;
}

Wavetable Tabulate(Waveform waveform) {
  std::vector<float> cycle(Wavetable::kSize);
  for (int i = 0; i < Wavetable::kSize; ++i) {
    cycle[i] = static_cast<float>(Outline(waveform, Wrap(2.0 * i / Wavetable::kSize)));
  }
  return Wavetable(std::move(cycle));
}

}  // namespace

void Shaper::Choose(Waveform waveform, double file_share) {
  chosen_ = {};
  chosen_[kFile] = from_file_ ? file_share : 0;
  chosen_[static_cast<int>(waveform)] = 1 - chosen_[kFile];
}

void Shaper::Arrive() {
  for (int shape = 0; shape < kShapes; ++shape) shares_[shape] = {chosen_[shape], chosen_[shape]};
}

void Shaper::Advance() {
  for (int shape = 0; shape < kShapes; ++shape) {
    shares_[shape] = {shares_[shape].to, Glide(shares_[shape].to, chosen_[shape])};
  }
}

void Shaper::Add(std::span<const Orbit> points, Ramp gain, std::span<float> sum) const {
  (gain * shares_[0]).Add(sum, [&](int i) { return points[i].sine(); });
  for (int shape = 1; shape < kShapes; ++shape) {
    if (shares_[shape].silent()) continue;
    const Wavetable& table = Table(shape);
    (gain * shares_[shape]).Add(sum, [&](int i) {
      return table.BandLimited(points[i].x(), points[i].p());
    });
  }
}

double Shaper::Exact(const Orbit& point) const {
  double sum = shares_[0].to * point.sine();
  for (int shape = 1; shape < kShapes; ++shape) {
    if (shares_[shape].to > 0) sum += shares_[shape].to * Table(shape).Exact(point.x());
  }
  return sum;
}

void Shaper::Transfer(StateArchive& archive) {
  for (Ramp& share : shares_) archive.Field(share.to, 0, 1);
  archive.Require(from_file_ || shares_[kFile].to == 0);
}

const Wavetable& Shaper::Table(int shape) const {
  static const std::array kBuiltIn = {Tabulate(Waveform::kTriangle), Tabulate(Waveform::kSaw),
                                      Tabulate(Waveform::kSquare)};
  return shape == kFile ? *from_file_ : kBuiltIn[shape - 1];
}

}  // namespace temblor::standard_map
