// Smoothing, so that a live change makes no click.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

namespace temblor {

// Where `value` is after a tick on its way to `target`. It covers most of the way in 20 ms, which
// feels immediate, and in the end arrives exactly.
inline double Glide(double value, double target) {
  constexpr double kSharePerTick = 0.1;
  const double gap = target - value;
  const bool arrived = std::abs(gap) <= 1e-7 * (std::abs(target) + 1);
  return arrived ? target : value + kSharePerTick * gap;
}

// The same for a place on the ring, in turns, by the shorter way round. Gives 0 to 1. A voice that
// flew past a speaker any faster would tick in it.
inline double GlideRound(double position, double target) {
  constexpr double kMostPerTick = 0.005;
  const double from = position + std::floor(target - position + 0.5);
  const double moved = std::clamp(Glide(from, target), from - kMostPerTick, from + kMostPerTick);
  return moved - std::floor(moved);
}

// A gain, or another value, that moves in a straight line across one tick.
struct Ramp {
  double from = 1;
  double to = 1;

  bool silent() const { return from == 0 && to == 0; }
  Ramp operator*(const Ramp& other) const { return {from * other.from, to * other.to}; }
  Ramp Complement() const { return {1 - from, 1 - to}; }

  // Calls visit(i, value) for each of a tick's samples.
  template <typename Visit>
  void ForEach(std::span<const float> samples, Visit visit) const {
    if (samples.empty()) return;
    const double slope = (to - from) / static_cast<double>(samples.size());
    for (int i = 0; i < std::ssize(samples); ++i) visit(i, from + slope * (i + 1));
  }

  // Adds sample(i), at this gain, to each sum[i].
  template <typename Sample>
  void Add(std::span<float> sum, Sample sample) const {
    if (silent()) return;
    const auto add = [&](int i, double gain) { sum[i] += static_cast<float>(gain * sample(i)); };
    if (from != to) return ForEach(sum, add);
    for (int i = 0; i < std::ssize(sum); ++i) add(i, to);
  }
};

// The gain of what is fading out, in the tick that has `ticks_left` of `ticks` to go.
inline Ramp FadeOut(int ticks_left, int ticks) {
  return {static_cast<double>(ticks_left) / ticks, static_cast<double>(ticks_left - 1) / ticks};
}

}  // namespace temblor
