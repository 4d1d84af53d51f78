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

// A far speaker's power is a small difference of large numbers, which would magnify any rounding
// that differed between CPUs. So this uses neither fused nor approximate instructions.
void PanOnRing(const RingPanner::Arcs& layout, const PannedVoices& voices, GainMatrix& gains) {
  const hn::CappedTag<float, kMaxLanes> d;
  const auto one = Set(d, 1);
  const auto usual_sigma = Set(d, std::max(voices.sigma, 1e-6F));
  // For each edge, how far clockwise of the voice it lies, and Eq. 13's β there, less a half.
  hn::Vec<decltype(d)> offset[2 * kMaxSpeakers];
  hn::Vec<decltype(d)> beta[2 * kMaxSpeakers];

  for (size_t voice = 0; voice < voices.size(); voice += Lanes(d)) {
    const auto level = LoadU(d, voices.level_at_listener().data() + voice);
    const auto position = LoadU(d, voices.placement.position.data() + voice);
    const auto own_sigma = LoadU(d, voices.placement.sigma.data() + voice);
    auto sigma = IfThenElse(own_sigma > Zero(d), own_sigma, usual_sigma);
    if (voices.placement.in_3d()) sigma = Max(sigma, SigmaOfSpread(d, voices, voice));
    const auto spread = Set(d, 8) / sigma;
    for (size_t edge = 0; edge < layout.edges.size(); ++edge) {
      const auto turns = Set(d, layout.edges[edge]) - position;
      const auto s = turns - Floor(turns);
      const auto w = s + s - one;
      offset[edge] = s;
      beta[edge] = w / Sqrt(spread * s * (one - s) + (w + w) * (w + w));
    }
    for (const RingPanner::Arc& arc : layout.arcs) {
      const auto within = IfThenElseZero(offset[arc.to] < offset[arc.from], one);
      const auto power = arc.whole ? one : ZeroIfNegative(beta[arc.to] - beta[arc.from] + within);
      StoreU(level * Sqrt(power) * Set(d, arc.gain), d, gains.row(arc.row) + voice);
    }
  }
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
