// Every lane does the same operations in the same order, so the vector width changes no bit.
#include <array>
#include <bit>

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

HWY_INLINE Doubles Pull(const double* stiffness, Doubles stretch, Doubles cubic) {
  const Tag d;
  const Doubles hardening =
      hn::Min(hn::Mul(cubic, hn::Mul(stretch, stretch)), hn::Set(d, kMaxHardening));
  return hn::Mul(hn::LoadU(d, stiffness), hn::Add(stretch, hn::Mul(stretch, hardening)));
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
    hn::StoreU(hn::IfThenZeroElse(stopped, velocity), d, v + i);
  }
}

// Damping acts on the mean of the old and new velocities, which keeps the method second-order.
void Accelerate(double seconds, const Medium& medium, const Field* force, Motion& motion) {
  const Tag d;
  const double drag = 0.5 * medium.damping * seconds;
  const Doubles kept = hn::Set(d, (1 - drag) / (1 + drag));
  const Doubles span = hn::Set(d, seconds / (1 + drag));
  const Doubles cubic = hn::Set(d, medium.springs.cubic);
  const size_t count = motion.displacement.size();
  for (size_t i = 0; i < count; i += hn::Lanes(d)) {
    const double* const u = motion.displacement.data() + i;
    double* const v = motion.velocity.data() + i;
    const Doubles here = hn::LoadU(d, u);
    Doubles sum = force != nullptr ? hn::LoadU(d, force->data() + i) : hn::Zero(d);
    sum = hn::Sub(sum, Pull(medium.springs.anchors.data() + i, here, cubic));
    for (const auto& [stride, stiffness] : medium.springs.links) {
      const double* const k = stiffness.data() + i;
      sum = hn::Add(sum, Pull(k, hn::Sub(hn::LoadU(d, u + stride), here), cubic));
      sum = hn::Add(sum, Pull(k - stride, hn::Sub(hn::LoadU(d, u - stride), here), cubic));
    }
    const Doubles gained = hn::Mul(hn::Mul(sum, hn::LoadU(d, medium.mobility.data() + i)), span);
    hn::StoreU(FlushTiny(hn::Add(hn::Mul(hn::LoadU(d, v), kept), gained)), d, v);
  }
}

void IntegrateTick(const Medium& medium, const Field* force, Motion& motion) {
  const double step = 1.0 / (kTickRate * medium.substeps);
  Drift(0.5 * step, motion);
  for (int left = medium.substeps; left > 0; --left) {
    Accelerate(step, medium, force, motion);
    Drift(left > 1 ? step : 0.5 * step, motion);
  }
}

void ListCrossings(const Field& now, Field& before, std::vector<int>& particles) {
  // A particle that crosses by less than this in a tick has come to rest. Without it, the bells of
  // a damped lattice would ring for ever.
  constexpr double kLeastCrossing = 1e-6;
  const Tag d;
  const size_t count = now.size();
  for (size_t i = 0; i < count; i += hn::Lanes(d)) {
    const Doubles to = hn::LoadU(d, now.data() + i);
    const Doubles from = hn::LoadU(d, before.data() + i);
    hn::StoreU(to, d, before.data() + i);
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

HWY_EXPORT(IntegrateTick);
HWY_EXPORT(ListCrossings);

void Integrate(const Medium& medium, const Field* force, Motion& motion) {
  HWY_DYNAMIC_DISPATCH(IntegrateTick)(medium, force, motion);
}

void FindCrossings(const Field& now, Field& before, std::vector<int>& particles) {
  particles.clear();
  HWY_DYNAMIC_DISPATCH(ListCrossings)(now, before, particles);
}

}  // namespace temblor::lattice
#endif
