// Every lane does the same operations in the same order, so the vector width changes no bit.
#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "engine/core/time.h"
#include "engine/models/lattice/motion.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/models/lattice/motion_simd.cc"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each instruction set.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::lattice::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;  // So that a mask fits in a byte.
using Doubles = hn::Vec<Tag>;

HWY_INLINE Doubles FlushTiny(Doubles x) {
  return hn::IfThenZeroElse(hn::Lt(hn::Abs(x), hn::Set(Tag(), 1e-24)), x);
}

template <bool kCubic>
HWY_INLINE Doubles Pull(const double* stiffness, Doubles stretch, Doubles cubic) {
  const Tag d;
  if constexpr (!kCubic) return hn::Mul(hn::LoadU(d, stiffness), stretch);
  const Doubles hardening =
      hn::Min(hn::Mul(cubic, hn::Mul(stretch, stretch)), hn::Set(d, kMaxHardening));
  return hn::Mul(hn::LoadU(d, stiffness), hn::Add(stretch, hn::Mul(stretch, hardening)));
}

void FillLanes(std::span<double> values, double value) {
  const Tag d;
  size_t i = 0;
  for (; i + hn::Lanes(d) <= values.size(); i += hn::Lanes(d))
    hn::StoreU(hn::Set(d, value), d, &values[i]);
  for (; i < values.size(); ++i) values[i] = value;
}

void Drift(double seconds, Motion& motion) {
  const Tag d;
  const Doubles span = hn::Set(d, seconds);
  const Doubles limit = hn::Set(d, kMaxDisplacement);
  const size_t count = motion.displacement.size();
  double* const u = motion.displacement.data();
  double* const v = motion.velocity.data();
  for (size_t i = 0; i < count; i += hn::Lanes(d)) {
    const Doubles velocity = hn::LoadU(d, v + i);
    const Doubles moved = FlushTiny(hn::Add(hn::LoadU(d, u + i), hn::Mul(velocity, span)));
    const auto stopped = hn::Gt(hn::Abs(moved), limit);
    hn::StoreU(hn::IfThenElse(stopped, hn::CopySign(limit, moved), moved), d, u + i);
    if (HWY_LIKELY(hn::AllFalse(d, stopped))) continue;
    hn::StoreU(hn::IfThenZeroElse(stopped, velocity), d, v + i);
  }
}

// Damping acts on the mean of the old and new velocities, which keeps the method second-order.
template <size_t kLinks, bool kCubic>
void Accelerate(double seconds, const Medium& medium, const Field* force, Motion& motion) {
  const Tag d;
  const double drag = 0.5 * medium.damping * seconds;
  const Doubles kept = hn::Set(d, (1 - drag) / (1 + drag));
  const Doubles span = hn::Set(d, seconds / (1 + drag));
  const Doubles cubic = hn::Set(d, medium.springs.cubic);
  // Any vector store might change the fields' own pointers, for all that the compiler knows.
  const double* const forces = force != nullptr ? force->data() : nullptr;
  const double* const anchors = medium.springs.anchors.data();
  const double* const mobilities = medium.mobility.data();
  const double* const displacements = motion.displacement.data();
  double* const velocities = motion.velocity.data();
  std::array<std::pair<ptrdiff_t, const double*>, kLinks> links;
  for (size_t i = 0; i < kLinks; ++i)
    links[i] = {medium.springs.links[i].stride, medium.springs.links[i].stiffness.data()};

  for (size_t i = 0, count = motion.displacement.size(); i < count; i += hn::Lanes(d)) {
    const double* const u = displacements + i;
    double* const v = velocities + i;
    const Doubles here = hn::LoadU(d, u);
    Doubles sum = forces != nullptr ? hn::LoadU(d, forces + i) : hn::Zero(d);
    sum = hn::Sub(sum, Pull<kCubic>(anchors + i, here, cubic));
#pragma GCC unroll 3
    for (const auto& [stride, stiffness] : links) {
      const double* const k = stiffness + i;
      sum = hn::Add(sum, Pull<kCubic>(k, hn::Sub(hn::LoadU(d, u + stride), here), cubic));
      sum = hn::Add(sum, Pull<kCubic>(k - stride, hn::Sub(hn::LoadU(d, u - stride), here), cubic));
    }
    const Doubles gained = hn::Mul(hn::Mul(sum, hn::LoadU(d, mobilities + i)), span);
    hn::StoreU(FlushTiny(hn::Add(hn::Mul(hn::LoadU(d, v), kept), gained)), d, v);
  }
}

void IntegrateTick(const Medium& medium, const Field* force, Motion& motion) {
  static constexpr std::array kLinear = {&Accelerate<1, false>, &Accelerate<2, false>,
                                         &Accelerate<3, false>};
  static constexpr std::array kCubic = {&Accelerate<1, true>, &Accelerate<2, true>,
                                        &Accelerate<3, true>};
  const Springs& springs = medium.springs;
  const auto accelerate = (springs.cubic == 0 ? kLinear : kCubic)[springs.links.size() - 1];
  const double step = 1.0 / (kTickRate * medium.substeps);
  Drift(0.5 * step, motion);
  for (int left = medium.substeps; left > 0; --left) {
    accelerate(step, medium, force, motion);
    Drift(left > 1 ? step : 0.5 * step, motion);
  }
}

// Of springs of stiffness 1.
HWY_INLINE Doubles StoredEnergy(Doubles stretch, double cubic) {
  const Tag d;
  const Doubles square = stretch * stretch;
  const Doubles hardening = square * (hn::Set(d, 0.5) + hn::Set(d, 0.25 * cubic) * square);
  const auto past_limit = hn::Set(d, cubic) * square > hn::Set(d, kMaxHardening);
  if (HWY_LIKELY(hn::AllFalse(d, past_limit))) return hardening;
  const Doubles hardened = hn::Set(d, 0.5 * (1 + kMaxHardening)) * square -
                           hn::Set(d, 0.25 * kMaxHardening * kMaxHardening / cubic);
  return hn::IfThenElse(past_limit, hardened, hardening);
}

HWY_INLINE Doubles SpringEnergy(const Springs& springs, const Field& displacement, size_t i) {
  const Tag d;
  const double* const u = displacement.data() + i;
  const Doubles here = hn::LoadU(d, u);
  Doubles energy = hn::LoadU(d, springs.anchors.data() + i) * StoredEnergy(here, springs.cubic);
  for (const auto& [stride, stiffness] : springs.links) {
    const auto add_half = [&](const double* k, Doubles stretch) HWY_ATTR {
      energy = energy + hn::Set(d, 0.5) * hn::LoadU(d, k) * StoredEnergy(stretch, springs.cubic);
    };
    add_half(stiffness.data() + i - stride, here - hn::LoadU(d, u - stride));
    add_half(stiffness.data() + i, hn::LoadU(d, u + stride) - here);
  }
  return energy;
}

// The particles are added one by one, so that the sum has one order.
double AddEnergies(const Medium& medium, std::span<const Motion> motions, size_t first,
                   size_t end) {
  const Tag d;
  double total = 0;
  for (size_t i = first - first % hn::Lanes(d); i < end; i += hn::Lanes(d)) {
    Doubles energy = hn::Zero(d);
    for (const auto& [u, v] : motions) {
      if (u.empty()) continue;
      const Doubles velocity = hn::LoadU(d, v.data() + i);
      energy = energy + hn::LoadU(d, medium.inertia.data() + i) * velocity * velocity;
      energy = energy + SpringEnergy(medium.springs, u, i);
    }
    std::array<double, hn::MaxLanes(d)> energies{};
    hn::StoreU(energy, d, energies.data());
    for (size_t j = std::max(i, first); j < std::min(i + hn::Lanes(d), end); ++j)
      total += energies[j - i];
  }
  return total;
}

void ListCrossings(const Field& now, Field& before, std::vector<int>& particles) {
  // A particle that crosses by less than this in a tick has come to rest. Without it, the bells of
  // a damped lattice would ring for ever.
  constexpr double kLeastCrossing = 1e-6;
  const Tag d;
  const size_t count = now.size();
  const double* const present = now.data();
  double* const past = before.data();
  for (size_t i = 0; i < count; i += hn::Lanes(d)) {
    const Doubles to = hn::LoadU(d, present + i);
    const Doubles from = hn::LoadU(d, past + i);
    hn::StoreU(to, d, past + i);
    const auto crossed = hn::And(hn::And(from * to <= hn::Zero(d), from != hn::Zero(d)),
                                 hn::Abs(to - from) > hn::Set(d, kLeastCrossing));
    if (hn::AllFalse(d, crossed)) continue;
    std::array<uint8_t, 8> bits{};
    hn::StoreMaskBits(d, crossed, bits.data());
    for (unsigned left = bits[0]; left != 0; left &= left - 1) {
      particles.push_back(static_cast<int>(i) + std::countr_zero(left));
    }
  }
}

}  // namespace temblor::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor::lattice {

HWY_EXPORT(FillLanes);
HWY_EXPORT(IntegrateTick);
HWY_EXPORT(AddEnergies);
HWY_EXPORT(ListCrossings);

void Fill(std::span<double> values, double value) {
  HWY_DYNAMIC_DISPATCH(FillLanes)(values, value);
}

void Integrate(const Medium& medium, const Field* force, Motion& motion) {
  HWY_DYNAMIC_DISPATCH(IntegrateTick)(medium, force, motion);
}

double SumEnergies(const Medium& medium, std::span<const Motion> motions, size_t first,
                   size_t count) {
  return HWY_DYNAMIC_DISPATCH(AddEnergies)(medium, motions, first, first + count);
}

void FindCrossings(const Field& now, Field& before, std::vector<int>& particles) {
  particles.clear();
  HWY_DYNAMIC_DISPATCH(ListCrossings)(now, before, particles);
}

}  // namespace temblor::lattice
#endif
