#include "engine/synthesis/panned_voices.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/panned_voices_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Taylor's series over a quarter turn, good to 2e-7. Nothing is fused, since a thin triangle of
// speakers would magnify a difference between CPUs.
template <class V>
HWY_INLINE V SineOfTurns(V turns) {
  const hn::DFromV<V> d;
  const V nearest = turns - Round(turns);
  const V folded = CopySign(Min(Abs(nearest), Set(d, 0.5F) - Abs(nearest)), nearest);
  const V x = folded * Set(d, 6.2831853F);
  const V x2 = x * x;
  V sum = Set(d, -1 / 39916800.0F);
  for (const float term : {1 / 362880.0F, -1 / 5040.0F, 1 / 120.0F, -1 / 6.0F, 1.0F})
    sum = sum * x2 + Set(d, term);
  return sum * x;
}

void DirectVoices(PannedVoices& voices) {
  const hn::CappedTag<float, kMaxLanes> d;
  const Placement& placement = voices.placement;
  const auto quarter = Set(d, 0.25F);
  for (size_t i = 0; i < voices.size(); i += Lanes(d)) {
    const auto around = LoadU(d, placement.position.data() + i);
    const auto up = LoadU(d, placement.elevation.data() + i) / Set(d, 360);
    const auto flat = SineOfTurns(quarter - Abs(up));
    StoreU(flat * SineOfTurns(around), d, voices.x.data() + i);
    StoreU(flat * SineOfTurns(quarter - Abs(around)), d, voices.y.data() + i);
    StoreU(SineOfTurns(up), d, voices.z.data() + i);
    const auto far = Max(LoadU(d, placement.distance.data() + i), Set(d, 1));
    StoreU(LoadU(d, placement.level.data() + i) / far, d, voices.arriving.data() + i);
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(DirectVoices);

void PannedVoices::FindDirections() {
  for (auto* array : {&x, &y, &z, &arriving}) array->resize(size());
  HWY_DYNAMIC_DISPATCH(DirectVoices)(*this);
}

}  // namespace temblor
#endif
