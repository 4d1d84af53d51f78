// A bell's envelope falls in a straight line from the strength of its strike, and its level is the
// cube of that: a quick fall and a long tail, which still ends on time.
#pragma once

#include <cmath>

#include "engine/models/lattice/springs.h"

namespace temblor::lattice {

inline float BellLevel(float envelope) { return envelope * envelope * envelope; }

// How hard a particle strikes its bell, from 0 to 1.
class Striker {
 public:
  // `parameters` must outlive this.
  explicit Striker(const Parameters& parameters)
      : dynamics_(parameters["bell_dynamics"]),
        mass_(parameters["mass"]),
        stiffness_(parameters["stiffness"]) {}

  // A hand strikes with full strength. Otherwise the measure is how far this velocity would carry
  // the particle between two springs, so that slow and fast lattices ring alike.
  double Strength(int particle, double velocity, bool held) const {
    if (held) return 1;
    const double swing =
        std::abs(velocity) * std::sqrt(mass_.item(particle) / (2 * kTempo * stiffness_.number));
    return 1 - dynamics_.number * (1 - std::sqrt(std::min(1.0, swing / kFullSwing)));
  }

 private:
  static constexpr double kFullSwing = 0.5;

  const Value& dynamics_;
  const Value& mass_;
  const Value& stiffness_;
};

}  // namespace temblor::lattice
