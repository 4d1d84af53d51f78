#include <algorithm>

#include "engine/synthesis/ring_panner.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/ring_panner_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Half of a voice's power lies within the middle half of its spread, which Elmer's law gives for
// this σ. On a ring, a voice overhead is all around.
template <class D>
HWY_INLINE auto SigmaOfSpread(D d, const PannedVoices& voices, size_t voice) {
  const auto one = Set(d, 1);
  const auto z = LoadU(d, voices.z.data() + voice);
  const auto narrow = one - LoadU(d, voices.placement.spread.data() + voice) / Set(d, 360);
  const auto reach = Set(d, 0.25F) * (one - Sqrt(ZeroIfNegative(one - z * z)) * narrow);
  const auto rest = one - reach - reach;
  return Set(d, 2.0F / 3) * reach * (one - reach) / (rest * rest);
}

constexpr hn::CappedTag<float, kMaxLanes> d;
using Floats = hn::Vec<decltype(d)>;
constexpr size_t kLanes = MaxLanes(d);

HWY_INLINE Floats SigmaOf(const PannedVoices& voices, size_t voice) {
  const Floats own = LoadU(d, voices.placement.sigma.data() + voice);
  const Floats sigma = IfThenElse(own > Zero(d), own, Set(d, std::max(voices.sigma, 1e-6F)));
  return voices.placement.in_3d() ? Max(sigma, SigmaOfSpread(d, voices, voice)) : sigma;
}

// Several vectors of voices side by side, so that none waits for its own roots.
//
// A far speaker's power is a small difference of large numbers, which would magnify any rounding
// that differed between CPUs, and a gain's last bit adds up over a crowd of voices. So nothing
// here is fused or approximate.
template <size_t kVectors>
HWY_INLINE void PanVectors(const RingPanner::Arcs& layout, const PannedVoices& voices, size_t first,
                           GainMatrix& gains) {
  const std::span edges(layout.edges);
  const std::span arcs(layout.arcs);
  const Floats one = Set(d, 1);
  Floats position[kVectors], spread[kVectors], level[kVectors];
  float* columns[kVectors];
#pragma GCC unroll 4
  for (size_t v = 0; v < kVectors; ++v) {
    const size_t voice = first + v * kLanes;
    position[v] = LoadU(d, voices.placement.position.data() + voice);
    spread[v] = Set(d, 8) / SigmaOf(voices, voice);
    level[v] = LoadU(d, voices.level_at_listener().data() + voice);
    columns[v] = gains.column(voice);
  }

  // For each edge, how far clockwise of the voice it lies, and Eq. 13's β there, less a half.
  Floats offset[2 * kMaxSpeakers][kVectors], beta[2 * kMaxSpeakers][kVectors];
  const auto pan = [&](RingPanner::Arc arc) HWY_ATTR __attribute__((always_inline)) {
    Floats power[kVectors];
#pragma GCC unroll 4
    for (size_t v = 0; v < kVectors; ++v) {
      const Floats within = IfThenElseZero(offset[arc.to][v] < offset[arc.from][v], one);
      power[v] = arc.whole ? one : Max(beta[arc.to][v] - beta[arc.from][v] + within, Zero(d));
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < kVectors; ++v)
      Store(level[v] * Sqrt(power[v]) * Set(d, arc.gain), d, columns[v] + arc.row * kMaxLanes);
  };

  auto arc = arcs.begin();
  for (int edge = 0; edge < std::ssize(edges); ++edge) {
    Floats s[kVectors], w[kVectors], square[kVectors];
#pragma GCC unroll 4
    for (size_t v = 0; v < kVectors; ++v) {
      const Floats turns = Set(d, edges[edge]) - position[v];
      offset[edge][v] = s[v] = turns - Floor(turns);
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < kVectors; ++v) {
      w[v] = s[v] + s[v] - one;
      square[v] = spread[v] * s[v] * (one - s[v]) + (w[v] + w[v]) * (w[v] + w[v]);
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < kVectors; ++v) square[v] = Sqrt(square[v]);
#pragma GCC unroll 4
    for (size_t v = 0; v < kVectors; ++v) beta[edge][v] = w[v] / square[v];
    // Meanwhile, the arcs whose edges are done.
    for (; arc != arcs.end() && std::max(arc->from, arc->to) < edge; ++arc) pan(*arc);
  }
  for (; arc != arcs.end(); ++arc) pan(*arc);
}

void PanOnRing(const RingPanner::Arcs& layout, const PannedVoices& voices, GainMatrix& gains) {
  constexpr size_t kAtOnce = 4;
  size_t first = 0;
  for (; first + kAtOnce * kLanes <= voices.size(); first += kAtOnce * kLanes)
    PanVectors<kAtOnce>(layout, voices, first, gains);
  for (; first < voices.size(); first += kLanes) PanVectors<1>(layout, voices, first, gains);
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(PanOnRing);

void RingPanner::Pan(const PannedVoices& voices, GainMatrix& gains) const {
  if (!arcs_.arcs.empty()) HWY_DYNAMIC_DISPATCH(PanOnRing)(arcs_, voices, gains);
}

}  // namespace temblor
#endif
