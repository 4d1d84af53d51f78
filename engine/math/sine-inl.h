// The sines of portable.h on vectors of doubles. Each lane takes the same steps, and so gets the
// same bits, for any angle below 2^40.
//
// Highway includes this once for each instruction set.
#if defined(TEMBLOR_SINE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TEMBLOR_SINE_INL_H
#undef TEMBLOR_SINE_INL_H
#else
#define TEMBLOR_SINE_INL_H
#endif

#include <numbers>

#include <hwy/highway.h>

#include "engine/math/series.h"

HWY_BEFORE_NAMESPACE();
namespace temblor::portable::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// sin(r + π·half_turns), where `rounded` is half_turns + kRounder.
template <class V>
HWY_INLINE V SineNearZero(V r, V rounded) {
  const hn::DFromV<V> d;
  const hn::RebindToUnsigned<decltype(d)> du;
  const V r2 = r * r;
  const V r4 = r2 * r2;
  V odd = Set(d, kSineSeries[0]);
  V even = Set(d, kSineSeries[1]);
#pragma GCC unroll 4
  for (size_t i = 2; i < kSineSeries.size(); i += 2) {
    odd = odd * r4 + Set(d, kSineSeries[i]);
    even = even * r4 + Set(d, kSineSeries[i + 1]);
  }
  return Xor(r + r * r2 * (odd * r2 + even), BitCast(d, hn::ShiftLeft<63>(BitCast(du, rounded))));
}

template <class V>
HWY_INLINE V Sin(V radians) {
  const hn::DFromV<V> d;
  const V rounded = radians * Set(d, std::numbers::inv_pi) + Set(d, kRounder);
  const V half_turns = rounded - Set(d, kRounder);
#pragma GCC unroll 3
  for (const double part : kPiParts) radians = radians - half_turns * Set(d, part);
  return SineNearZero(radians, rounded);
}

template <class V>
HWY_INLINE V SinPi(V x) {
  const hn::DFromV<V> d;
  const V rounded = x + Set(d, kRounder);
  return SineNearZero((x - (rounded - Set(d, kRounder))) * Set(d, std::numbers::pi), rounded);
}

}  // namespace temblor::portable::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
