#pragma once

#include <cstdint>

#include "engine/core/padded_vector.h"
#include "engine/core/state_archive.h"

namespace temblor::frenkel_kontorova {

// One step of Elmer's Eq. 25, as the weights of what was smoothed so far and of the signal's last
// two values.
struct Smoothing {
  double kept = 1;
  double previous = 0;
  double latest = 0;

  // `decay` is μ·Δt.
  static Smoothing WithDecay(double decay);
};

// The paper's symbols.
struct Physics {
  double a = 0;
  double b = 0;
  double g = 0;
  double v = 0;
  double dt = 0;
  double h = 0;
  Smoothing each;   // With κ.
  Smoothing total;  // With g·Δt.
};

// By particle, from particle 1.
struct Particles {
  size_t count = 0;
  PaddedVector<double> x;  // One more: the driven end, x0, comes first.
  PaddedVector<double> p;
  PaddedVector<double> force;     // Follows from x.
  PaddedVector<double> rescaled;  // Eq. 6.
  PaddedVector<double> smoothed;  // Eq. 8.
  PaddedVector<double> scratch;
};

// The driven chain of sections 2 and 3.2: positions, velocities and smoothed energies.
class Chain {
 public:
  // The whole chain is moved back by this much, which the washboard cannot tell, whenever its
  // driven end has come this far. So positions are as precise after a year as in the first minute.
  static const double kLap;

  Chain(int count, const Physics& physics, uint64_t seed);

  void SetPhysics(const Physics& physics);
  void Step();
  void Transfer(StateArchive& archive);

  const Particles& particles() const { return particles_; }
  int64_t laps() const { return laps_; }
  // Eq. 10, smoothed.
  double energy() const { return smoothed_energy_; }

 private:
  void LayOut(uint64_t seed);

  Physics physics_;
  Particles particles_;
  int64_t laps_ = 0;
  double energy_ = 0;
  double smoothed_energy_ = 0;
};

// The vector kernels, in chain_simd.cc.
void ComputeForces(const Physics& physics, Particles& particles);
// Moves the particles after x0 has moved, and smooths their energies. Gives the sum of Eq. 4.
double MoveParticles(const Physics& physics, Particles& particles);

}  // namespace temblor::frenkel_kontorova
