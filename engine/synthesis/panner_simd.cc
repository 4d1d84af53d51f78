#include <algorithm>

#include "engine/synthesis/panner.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/panner_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// A far speaker's power is a small difference of large numbers, which would magnify any rounding
// that differed between CPUs. So this uses neither fused nor approximate instructions.
void PanVoices(const Panner::Layout& layout, const Placement& voices, float sigma,
               GainMatrix& gains) {
  const hn::CappedTag<float, kMaxLanes> d;
  const auto one = Set(d, 1);
  // For each edge, how far clockwise of the voice it lies, and Eq. 13's β there, less a half.
  hn::Vec<decltype(d)> offset[2 * kMaxSpeakers];
  hn::Vec<decltype(d)> beta[2 * kMaxSpeakers];

  for (size_t voice = 0; voice < voices.size(); voice += Lanes(d)) {
    const auto level = LoadU(d, voices.level.data() + voice);
    const auto position = LoadU(d, voices.position.data() + voice);
    const auto own_sigma = LoadU(d, voices.sigma.data() + voice);
    const auto spread = Set(d, 8) / IfThenElse(own_sigma > Zero(d), own_sigma, Set(d, sigma));
    for (size_t edge = 0; edge < layout.edges.size(); ++edge) {
      const auto turns = Set(d, layout.edges[edge]) - position;
      const auto s = turns - Floor(turns);
      const auto w = s + s - one;
      offset[edge] = s;
      beta[edge] = w / Sqrt(spread * s * (one - s) + (w + w) * (w + w));
    }
    for (size_t speaker = 0; speaker < layout.arcs.size(); ++speaker) {
      auto gain = level;
      if (const std::optional<Panner::Arc>& arc = layout.arcs[speaker]) {
        const auto within = IfThenElseZero(offset[arc->to] < offset[arc->from], one);
        gain = level * Sqrt(ZeroIfNegative(beta[arc->to] - beta[arc->from] + within));
      }
      StoreU(gain, d, gains.row(speaker) + voice);
    }
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(PanVoices);

void Panner::Pan(const Placement& voices, float sigma, GainMatrix& gains) const {
  HWY_DYNAMIC_DISPATCH(PanVoices)(layout_, voices, std::max(sigma, 1e-6F), gains);
}

}  // namespace temblor
#endif
