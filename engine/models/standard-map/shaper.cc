#include "engine/models/standard-map/shaper.h"

#include <algorithm>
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

// Of any but the sine.
const Wavetable& BuiltInTable(int shape) {
  static const std::array kTables = {Tabulate(Waveform::kTriangle), Tabulate(Waveform::kSaw),
                                     Tabulate(Waveform::kSquare)};
  return kTables[shape - 1];
}

}  // namespace

template <typename Read>
float Shaper::ReadShape(int shape, double frame, Read read) const {
  if (shape != kFile) return read(BuiltInTable(shape));
  const std::vector<Wavetable>& frames = *from_file_;
  const auto before = static_cast<size_t>(std::max(frame, 0.0));
  if (before + 1 >= frames.size()) return read(frames.back());
  const float first = read(frames[before]);
  const auto fraction = static_cast<float>(frame - static_cast<double>(before));
  return fraction <= 0 ? first : first + fraction * (read(frames[before + 1]) - first);
}

void Shaper::Choose(Waveform waveform, double file_share, double position) {
  chosen_frame_ = from_file_ ? position * static_cast<double>(from_file_->size() - 1) : 0;
  chosen_ = {};
  chosen_[kFile] = from_file_ ? file_share : 0;
  chosen_[static_cast<int>(waveform)] = 1 - chosen_[kFile];
}

void Shaper::Arrive() {
  for (int shape = 0; shape < kShapes; ++shape) shares_[shape] = {chosen_[shape], chosen_[shape]};
  frame_ = {chosen_frame_, chosen_frame_};
}

void Shaper::Advance() {
  for (int shape = 0; shape < kShapes; ++shape) {
    shares_[shape] = {shares_[shape].to, Glide(shares_[shape].to, chosen_[shape])};
  }
  frame_ = {frame_.to, Glide(frame_.to, chosen_frame_)};
}

void Shaper::Add(std::span<const Orbit> points, Ramp gain, std::span<float> sum) const {
  (gain * shares_[0]).Add(sum, [&](int i) { return points[i].sine(); });
  if (sum.empty()) return;
  const double frames_per_step = (frame_.to - frame_.from) / static_cast<double>(sum.size());
  for (int shape = 1; shape < kShapes; ++shape) {
    (gain * shares_[shape]).Add(sum, [&](int i) {
      return ReadShape(shape, frame_.from + frames_per_step * (i + 1), [&](const Wavetable& table) {
        return table.BandLimited(points[i].x(), points[i].p());
      });
    });
  }
}

double Shaper::Exact(const Orbit& point) const {
  double sum = shares_[0].to * point.sine();
  const auto exact = [&](const Wavetable& table) { return table.Exact(point.x()); };
  for (int shape = 1; shape < kShapes; ++shape) {
    if (shares_[shape].to > 0) sum += shares_[shape].to * ReadShape(shape, frame_.to, exact);
  }
  return sum;
}

void Shaper::Transfer(StateArchive& archive) {
  for (Ramp& share : shares_) archive.Field(share.to, 0, 1);
  archive.Require(from_file_ || shares_[kFile].to == 0);
  if (!has_frames()) return;
  archive.Addition("wavetable_frame", true, [&](StateArchive& addition) {
    addition.Field(frame_.to, 0, static_cast<double>(from_file_->size() - 1));
  });
}

}  // namespace temblor::standard_map
