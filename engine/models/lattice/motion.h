// The equation of motion along one axis: ü = (60/m)·(springs + force) − damping·u̇.
#pragma once

#include <span>
#include <vector>

#include "engine/models/lattice/springs.h"

namespace temblor::lattice {

// A particle stops dead this many spacings from its place. Only an undamped resonance or a steady
// force on a long chain takes it so far.
inline constexpr double kMaxDisplacement = 100;

struct Motion {
  Field displacement;  // In spacings.
  Field velocity;      // In spacings per second.
};

// What the motion along every axis shares.
struct Medium {
  Springs springs;
  Field mobility;  // 60/m, or zero for a particle that is held.
  Field inertia;   // m/120: the energy of a unit of velocity.
  double damping = 0;
  int substeps = 1;
};

// As std::fill, in vectors.
void Fill(std::span<double> values, double value);

// Advances one tick by position Verlet. `force` may be null.
void Integrate(const Medium& medium, const Field* force, Motion& motion);

// The energy of `count` particles from `first`, in their motion along any axis that is free. Each
// has half of the springs that it shares.
double SumEnergies(const Medium& medium, std::span<const Motion> motions, size_t first,
                   size_t count);

// Lists the particles whose displacement has changed sign since `before`, and brings that up to
// date.
void FindCrossings(const Field& now, Field& before, std::vector<int>& particles);

}  // namespace temblor::lattice
