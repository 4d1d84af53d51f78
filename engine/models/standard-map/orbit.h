#pragma once

#include <cmath>

#include "engine/core/state_archive.h"
#include "engine/math/portable.h"
#include "engine/math/random.h"

namespace temblor::standard_map {

// Onto [-1, 1).
inline double Wrap(double value) {
  return value >= -1 && value < 1 ? value : value - 2 * std::floor((value + 1) / 2);
}

// A point under Chirikov's map: a pendulum at the angle πx from upright, which turns by πp in a
// step.
class Orbit {
 public:
  Orbit() = default;
  Orbit(double x, double p) : x_(Wrap(x)), p_(Wrap(p)), sine_(portable::SinPi(x_)) {}
  // From what its accessors would give.
  Orbit(double x, double p, double sine) : x_(x), p_(p), sine_(sine) {}

  double x() const { return x_; }
  double p() const { return p_; }
  double sine() const { return sine_; }  // sin(πx)

  // What the next step adds to p.
  double Kick(double k) const { return k / portable::kPi * sine_; }

  void Step(double k) {
    p_ = Wrap(p_ + Kick(k));
    x_ = Wrap(x_ + p_);
    sine_ = portable::SinPi(x_);
  }

  // Keeps the phase and the direction, and takes the speed that `start` would have on getting here.
  // Exact at K = 0, and close for as long as the map resembles a pendulum.
  void MatchEnergy(const Orbit& start, double k) {
    const double start_p = start.p_ + start.Kick(k) / 2;
    const double fall = portable::CosPi(start.x_) - portable::CosPi(x_);
    const double squared = start_p * start_p + 2 * k / (portable::kPi * portable::kPi) * fall;
    const double speed = squared > 0 ? std::sqrt(squared) : 0;
    p_ = Wrap((p_ + Kick(k) / 2 < 0 ? -speed : speed) - Kick(k) / 2);
  }

  // Goes some way along the orbit, and leaves it by a hair: a regular orbit keeps its pitch, and a
  // chaotic one takes another path.
  void SkipAhead(double k, Random& random) {
    constexpr int kLeastSteps = 1024;
    // A pendulum that rests upright would fall.
    if (p_ != 0) p_ = Wrap(p_ * (1 + random.Between(-1e-9, 1e-9)));
    for (int steps = kLeastSteps + random.Below(kLeastSteps); steps > 0; --steps) Step(k);
  }

  void Transfer(StateArchive& archive) {
    archive.Field(x_, -1, 1);
    archive.Field(p_, -1, 1);
    if (archive.loading()) *this = Orbit(x_, p_);
  }

 private:
  double x_ = 0;
  double p_ = 0;
  double sine_ = 0;  // Both the sound and the next kick need it, and it is most of a step's cost.
};

}  // namespace temblor::standard_map
