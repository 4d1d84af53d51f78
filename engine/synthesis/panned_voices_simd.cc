#include "engine/synthesis/gains.h"
#include "engine/synthesis/panned_voices.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/panned_voices_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "engine/synthesis/lanes-inl.h"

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
#pragma GCC unroll 5
  for (const float term : {1 / 362880.0F, -1 / 5040.0F, 1 / 120.0F, -1 / 6.0F, 1.0F})
    sum = sum * x2 + Set(d, term);
  return sum * x;
}

HWY_INLINE void FindDirections(PannedVoices& voices) {
  const hn::CappedTag<float, kMaxLanes> d;
  const Placement& placement = voices.placement;
  const auto quarter = Set(d, 0.25F);
  auto widest = Zero(d);
  for (size_t i = 0; i < voices.size(); i += Lanes(d)) {
    const auto around = LoadU(d, placement.position.data() + i);
    const auto up = LoadU(d, placement.elevation.data() + i) / Set(d, 360);
    const auto flat = SineOfTurns(quarter - Abs(up));
    StoreU(flat * SineOfTurns(around), d, voices.x.data() + i);
    StoreU(flat * SineOfTurns(quarter - Abs(around)), d, voices.y.data() + i);
    StoreU(SineOfTurns(up), d, voices.z.data() + i);
    const auto far = Max(LoadU(d, placement.distance.data() + i), Set(d, 1));
    StoreU(LoadU(d, placement.level.data() + i) / far, d, voices.arriving.data() + i);
    widest = Max(widest, IfThenElseZero(FirstN(d, voices.size() - i),
                                        LoadU(d, placement.spread.data() + i)));
  }
  voices.any_spread = !AllFalse(d, widest > Zero(d));
}

void GatherVoices(const PaddedVector<float>& level, const Placement& all, const Sound& sound,
                  PannedVoices& audible, int32_t* columns) {
  const hn::CappedTag<float, kMaxLanes> d;
  const hn::RebindToSigned<decltype(d)> di;
  Placement& own = audible.placement;
  size_t count = 0;
  for (size_t first = 0; first < level.size(); first += Lanes(d)) {
    const auto heard =
        And(FirstN(d, level.size() - first), Not(hn::Eq(LoadU(d, level.data() + first), Zero(d))));
    const size_t more = CountTrue(d, heard);
    const auto next_columns = Iota(di, 0) + Set(di, static_cast<int32_t>(count));
    StoreU(more == Lanes(d) ? next_columns : Set(di, kSilentColumn), di, columns + first);
    if (more == 0) continue;
    const auto take = [&](const PaddedVector<float>& values) HWY_ATTR {
      return values.empty() ? Zero(d) : Packed(LoadU(d, values.data() + first), heard);
    };
    StoreU(take(level), d, own.level.data() + count);
    StoreU(take(all.position), d, own.position.data() + count);
    StoreU(take(all.sigma), d, own.sigma.data() + count);
    if (own.in_3d()) {
      StoreU(Set(d, sound.elevation) + take(all.elevation), d, own.elevation.data() + count);
      StoreU(Min(Set(d, sound.spread) + take(all.spread), Set(d, 360)), d,
             own.spread.data() + count);
      StoreU(take(all.distance), d, own.distance.data() + count);
    }
    if (more < Lanes(d)) {
      int32_t each[kMaxLanes];
      StoreU(Packed(Iota(di, 0), RebindMask(di, heard)), di, each);
      for (size_t i = 0; i < more; ++i) columns[first + each[i]] = static_cast<int32_t>(count + i);
    }
    count += more;
  }
  audible.count = count;
  if (own.in_3d()) FindDirections(audible);
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(GatherVoices);

void PannedVoices::Gather(const PaddedVector<float>& level, const Placement& all,
                          const Sound& sound, bool directed, std::vector<int32_t>& columns) {
  const bool in_3d = directed || all.in_3d() || sound.elevation != 0 || sound.spread != 0;
  if (in_3d != placement.in_3d() || level.size() != placement.size()) {
    placement.resize(level.size());
    placement.SetIn3d(in_3d);
    for (auto* array : {&x, &y, &z, &arriving}) array->resize(placement.elevation.size());
  }
  sigma = sound.sigma;
  columns.resize(PaddedSize(level.size()));
  std::fill(columns.begin() + std::ssize(level), columns.end(), kSilentColumn);
  HWY_DYNAMIC_DISPATCH(GatherVoices)(level, all, sound, *this, columns.data());
}

}  // namespace temblor
#endif
