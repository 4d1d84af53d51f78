#include <algorithm>

#include "engine/models/standard-map/path.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/models/standard-map/path_simd.cc"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each instruction set.
#include <hwy/highway.h>

#include "engine/math/sine-inl.h"

HWY_BEFORE_NAMESPACE();
namespace temblor::standard_map::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<double, 4> d;
using Doubles = hn::Vec<decltype(d)>;
constexpr size_t kLanes = hn::MaxLanes(d);
using Row = std::array<double, kLanes>;

// Wrap. Most steps need none, and a branch keeps it out of their way.
HWY_INLINE Doubles WrapLanes(Doubles value) {
  const Doubles one = hn::Set(d, 1);
  const auto outside = hn::Or(value < hn::Neg(one), value >= one);
  if (HWY_LIKELY(hn::AllFalse(d, outside))) return value;
  const Doubles turns = hn::Floor((value + one) * hn::Set(d, 0.5));
  return hn::IfThenElse(outside, value - (turns + turns), value);
}

// At most kLanes of them.
HWY_INLINE void TraceGroup(std::span<Path* const> paths) {
  Row xs{};
  Row ps{};
  Row sines{};
  Row strengths{};
  size_t steps = 0;
  for (size_t lane = 0; lane < paths.size(); ++lane) {
    Path& path = *paths[lane];
    xs[lane] = path.start.x();
    ps[lane] = path.start.p();
    sines[lane] = path.start.sine();
    strengths[lane] = path.k / portable::kPi;
    path.turned = false;
    steps = std::max(steps, path.steps);
  }

  const Doubles strength = hn::LoadU(d, strengths.data());
  Doubles x = hn::LoadU(d, xs.data());
  Doubles p = hn::LoadU(d, ps.data());
  Doubles sine = hn::LoadU(d, sines.data());
  for (size_t step = 0; step < steps; ++step) {
    const auto was_below = sine < hn::Zero(d);
    p = WrapLanes(p + strength * sine);
    x = WrapLanes(x + p);
    sine = portable::HWY_NAMESPACE::SinPi(x);
    std::array<uint8_t, 8> turns{};
    hn::StoreMaskBits(d, hn::And(was_below, sine >= hn::Zero(d)), turns.data());

    hn::StoreU(x, d, xs.data());
    hn::StoreU(p, d, ps.data());
    hn::StoreU(sine, d, sines.data());
    for (size_t lane = 0; lane < paths.size(); ++lane) {
      Path& path = *paths[lane];
      path.points[step] = Orbit(xs[lane], ps[lane], sines[lane]);
      path.turned |= (turns[0] >> lane & 1) != 0 && step < path.steps;
    }
  }
}

void TraceGroups(std::span<Path* const> paths) {
  for (size_t first = 0; first < paths.size(); first += kLanes) {
    TraceGroup(paths.subspan(first, std::min(kLanes, paths.size() - first)));
  }
}

}  // namespace temblor::standard_map::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor::standard_map {

HWY_EXPORT(TraceGroups);

void TracePaths(std::span<Path* const> paths) { HWY_DYNAMIC_DISPATCH(TraceGroups)(paths); }

}  // namespace temblor::standard_map
#endif
