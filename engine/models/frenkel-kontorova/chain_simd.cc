// Every width of vector must give the same bits. So nothing here is fused, and a sum is kept as
// eight partial sums whatever the width.
#include "engine/models/frenkel-kontorova/chain.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/models/frenkel-kontorova/chain_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "engine/math/sine-inl.h"

HWY_BEFORE_NAMESPACE();
namespace temblor::frenkel_kontorova::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr size_t kPartialSums = 8;
using Tag = hn::CappedTag<double, kPartialSums>;
using Doubles = hn::Vec<Tag>;
constexpr Tag d;
constexpr size_t kLanes = MaxLanes(d);

class Sum {
 public:
  HWY_INLINE Sum() {
    for (Doubles& part : parts_) part = Zero(d);
  }
  HWY_INLINE void Add(size_t first, Doubles values) {
    Doubles& part = parts_[first % kPartialSums / kLanes];
    part = part + values;
  }
  HWY_INLINE double Total() const {
    double s[kPartialSums];
    for (size_t i = 0; i < kPartialSums; i += kLanes) StoreU(parts_[i / kLanes], d, s + i);
    return ((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7]));
  }

 private:
  Doubles parts_[kPartialSums / kLanes];
};

// Far below hearing, and far above the slow denormal numbers even when squared.
HWY_INLINE Doubles Flushed(Doubles x) { return IfThenZeroElse(Abs(x) < Set(d, 1e-60), x); }

// From Eq. 2. The far end is free, and the padding feels no force and so stays at rest.
void Forces(const Physics& physics, Particles& particles) {
  const double* x = particles.x.data() + 1;
  double* force = particles.force.data();
  const Doubles a = Set(d, physics.a);
  const Doubles b = Set(d, physics.b);
  const size_t count = particles.count;
  const Doubles last = Set(d, static_cast<double>(count - 1));
  Doubles index = Iota(d, 0);
  for (size_t i = 0; i < count; i += kLanes, index = index + Set(d, kLanes)) {
    const Doubles here = LoadU(d, x + i);
    const Doubles ahead = here - LoadU(d, x + i - 1) + a;
    const Doubles behind = IfThenElseZero(index < last, LoadU(d, x + i + 1) - here + a);
    const Doubles sine = portable::HWY_NAMESPACE::Sin(here);
    StoreU(IfThenZeroElse(index > last, behind - ahead - b * sine), d, force + i);
  }
}

// Eq. 20 and 21, by way of the velocity half a step on. Leaves Eq. 4 in the scratch, and gives its
// sum.
HWY_INLINE double Verlet(const Physics& physics, Particles& particles) {
  double* x = particles.x.data() + 1;
  double* p = particles.p.data();
  double* energies = particles.scratch.data();
  const double* force = particles.force.data();
  const size_t count = particles.count;
  const Doubles dt = Set(d, physics.dt);
  const Doubles half_dt = Set(d, physics.dt / 2);
  const Doubles g = Set(d, physics.g);
  for (size_t i = 0; i < count; i += kLanes) {
    const Doubles now = LoadU(d, p + i);
    const Doubles midway = now + (LoadU(d, force + i) - g * now) * half_dt;
    StoreU(midway, d, p + i);
    StoreU(LoadU(d, x + i) + midway * dt, d, x + i);
  }
  Forces(physics, particles);
  const Doubles undamped = Set(d, 1 / (1 + physics.g * physics.dt / 2));
  Sum total;
  for (size_t i = 0; i < count; i += kLanes) {
    const Doubles next = Flushed((LoadU(d, p + i) + LoadU(d, force + i) * half_dt) * undamped);
    const Doubles energy = next * next * Set(d, 0.5);
    StoreU(next, d, p + i);
    StoreU(energy, d, energies + i);
    total.Add(i, energy);
  }
  return total.Total();
}

// Eq. 5, in the scratch. Gives the factor of Eq. 6, which is 0 when nothing is left.
HWY_INLINE double Discretise(double h, double total, Particles& particles) {
  const size_t count = particles.count;
  const double quantum = h / static_cast<double>(count) * total;
  if (quantum < 1e-200) return 1;
  double* energies = particles.scratch.data();
  Sum kept;
  for (size_t i = 0; i < count; i += kLanes) {
    const Doubles energy = Floor(LoadU(d, energies + i) / Set(d, quantum)) * Set(d, quantum);
    StoreU(energy, d, energies + i);
    kept.Add(i, energy);
  }
  const double ratio = kept.Total() > 0 ? total / kept.Total() : 0;
  return ratio * ratio;
}

double Move(const Physics& physics, Particles& particles) {
  const double total = Verlet(physics, particles);
  const Doubles factor = Set(d, Discretise(physics.h, total, particles));
  const Doubles kept = Set(d, physics.each.kept);
  const Doubles previous = Set(d, physics.each.previous);
  const Doubles latest = Set(d, physics.each.latest);
  const double* energies = particles.scratch.data();
  double* rescaled = particles.rescaled.data();
  double* smoothed = particles.smoothed.data();
  for (size_t i = 0, count = particles.count; i < count; i += kLanes) {
    const Doubles energy = LoadU(d, energies + i) * factor;
    StoreU(Flushed(kept * LoadU(d, smoothed + i) + previous * LoadU(d, rescaled + i) +
                   latest * energy),
           d, smoothed + i);
    StoreU(energy, d, rescaled + i);
  }
  return total;
}

}  // namespace temblor::frenkel_kontorova::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor::frenkel_kontorova {

HWY_EXPORT(Forces);
HWY_EXPORT(Move);

void ComputeForces(const Physics& physics, Particles& particles) {
  HWY_DYNAMIC_DISPATCH(Forces)(physics, particles);
}

double MoveParticles(const Physics& physics, Particles& particles) {
  return HWY_DYNAMIC_DISPATCH(Move)(physics, particles);
}

}  // namespace temblor::frenkel_kontorova
#endif
