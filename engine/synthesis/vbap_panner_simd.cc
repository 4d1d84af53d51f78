// Vectors run across voices. A thin triangle would magnify any rounding, so directions are worked
// in double precision, and nothing is fused.
#include <algorithm>

#include "engine/synthesis/feeds.h"
#include "engine/synthesis/vbap_panner.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/vbap_panner_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

constexpr hn::CappedTag<double, kMaxLanes> dd;
constexpr hn::Rebind<float, decltype(dd)> df;
using Doubles = hn::Vec<decltype(dd)>;
using Floats = hn::Vec<decltype(df)>;
constexpr size_t kLanes = MaxLanes(dd);

// Voices on the horizon lie on an edge. This takes them off it, so that each has one triangle, and
// it makes no difference in which it was sought first.
constexpr Point kNudge{5.3e-11, 3.1e-11, 7.9e-11};
constexpr double kSurelyInside = 1e-13;
// Rounding leaves a voice that is in one speaker a hair inside a triangle.
constexpr double kLeastGain = 2e-6;

struct Directions {
  HWY_INLINE Directions(const PannedVoices& voices, size_t first)
      : x(PromoteTo(dd, LoadU(df, &voices.x[first])) + Set(dd, kNudge.x)),
        y(PromoteTo(dd, LoadU(df, &voices.y[first])) + Set(dd, kNudge.y)),
        z(PromoteTo(dd, LoadU(df, &voices.z[first])) + Set(dd, kNudge.z)) {}

  Doubles x, y, z;
};

// Gives the least of the corners' weights.
HWY_INLINE Doubles Weigh(const Directions& to, const CornerGains::Block& block, size_t lane,
                         Doubles* weights) {
#pragma GCC unroll 3
  for (size_t k = 0; k < 3; ++k) {
    const auto& [x, y, z] = block.inverse[k];
    weights[k] = Load(dd, &x[lane]) * to.x + Load(dd, &y[lane]) * to.y + Load(dd, &z[lane]) * to.z;
  }
  return Min(Min(weights[0], weights[1]), weights[2]);
}

HWY_NOINLINE void FindTriangle(const Vbap& law, const PannedVoices& voices, size_t voice,
                               CornerGains& corners) {
  const int found = corners.triangles[voice] = law.Find(voices.direction(voice) + kNudge);
  const Vbap::Triangle& triangle = law.triangles()[found];
  CornerGains::Block& block = corners.blocks[voice / kMaxLanes];
  const size_t lane = voice % kMaxLanes;
  for (size_t k = 0; k < 3; ++k) {
    auto& [x, y, z] = block.inverse[k];
    x[lane] = triangle.inverse[k].x;
    y[lane] = triangle.inverse[k].y;
    z[lane] = triangle.inverse[k].z;
    block.overlap[k][lane] = triangle.overlap[k];
  }
}

float CoherentLoss(float sum_of_gains, float coherence) {
  if (coherence == 0 || sum_of_gains <= kTriangleSum) return 1;
  return static_cast<float>(portable::Pow(kTriangleSum / sum_of_gains, coherence));
}

// What a spread voice's gain in a speaker is, before it is normalised: its level, times how far the
// cosine of the angle between them is past `none`, times the slope, up to 1.
struct Cap {
  // The edge is as soft as the speakers are far apart, so a spread voice moves as smoothly as a
  // narrow one. A cap that is smaller than that only begins to be heard.
  static Cap Of(float spread, double spacing) {
    const double radius = std::min(spread / 360.0, 1.0);
    const double outer = radius + spacing;
    const double none = outer < 1 ? portable::CosPi(outer) : -outer;
    return {spread, std::min(1.0, radius / spacing), none, 1 / (portable::CosPi(radius) - none)};
  }

  float spread = 0;
  double level = 0;
  double none = 0;
  double slope = 0;
};

// A vector of voices, in all the room's speakers.
struct alignas(kVectorBytes) SpreadVoices {
  float gains[kMaxSpeakers][kLanes];
  double level[kLanes], none[kLanes], slope[kLanes];
};

// Takes a voice out of its corners, to the gains that those gave it at a level of 1.
HWY_INLINE void TakeNarrow(const Vbap& law, size_t voice, const Cap& cap, CornerGains& corners,
                           SpreadVoices& spread) {
  std::array<float, 3> own{};
  for (int k = 0; k < 3; ++k) own[k] = std::abs(std::exchange(*corners.gains.at(k, voice), 0));
  const size_t lane = voice % kLanes;
  float peak = 0;
  for (const auto& [speaker, shares] : law.triangles()[corners.triangles[voice]].players) {
    spread.gains[speaker][lane] = own[0] * shares[0] + own[1] * shares[1] + own[2] * shares[2];
    peak = std::max(peak, spread.gains[speaker][lane]);
  }
  for (const auto& player : law.triangles()[corners.triangles[voice]].players)
    spread.gains[player.speaker][lane] /= std::max(peak, std::numeric_limits<float>::min());
  spread.level[lane] = cap.level;
  spread.none[lane] = cap.none;
  spread.slope[lane] = cap.slope;
}

}  // namespace

void PanToCorners(const VbapPanner& room, const PannedVoices& voices, CornerGains& corners) {
  for (size_t first = 0; first < voices.size(); first += kLanes) {
    const Directions directions(voices, first);
    const CornerGains::Block& block = corners.blocks[first / kMaxLanes];
    const size_t lane = first % kMaxLanes;
    Doubles weights[3];
    const Doubles least = Weigh(directions, block, lane, weights);
    if (!AllTrue(dd, least > Set(dd, kSurelyInside))) {
      double each[kLanes];
      StoreU(least, dd, each);
      for (size_t i = 0; i < std::min(kLanes, voices.size() - first); ++i) {
        if (!(each[i] > kSurelyInside)) FindTriangle(*room.law, voices, first + i, corners);
      }
      Weigh(directions, block, lane, weights);
    }
    const Doubles faint = Set(dd, kLeastGain) * Max(Max(weights[0], weights[1]), weights[2]);
#pragma GCC unroll 3
    for (int k = 0; k < 3; ++k) {
      Store(DemoteTo(df, IfThenZeroElse(weights[k] < faint, weights[k])), df,
            corners.gains.at(k, first));
    }
  }

  const hn::CappedTag<float, kMaxLanes> d;
  for (size_t first = 0; first < voices.size(); first += Lanes(d)) {
    float* gains = corners.gains.column(first);
    const auto overlap = [&](size_t k) HWY_ATTR {
      return Load(d, &corners.blocks[first / kMaxLanes].overlap[k][first % kMaxLanes]);
    };
    const auto a = Load(d, gains), b = Load(d, gains + kMaxLanes),
               c = Load(d, gains + 2 * kMaxLanes);
    const auto power =
        a * (a + b * overlap(2)) + b * (b + c * overlap(0)) + c * (c + a * overlap(1));
    const auto scale = Set(d, 1) / Sqrt(power);
    const auto level = LoadU(d, &voices.arriving[first]);
    Store(a * scale * level, d, gains);
    Store(b * scale * level, d, gains + kMaxLanes);
    Store(c * scale * level, d, gains + 2 * kMaxLanes);
  }

  for (size_t voice = 0; voice < voices.size() && room.coherence > 0; ++voice) {
    const std::array<float, 3>& sums = room.law->triangles()[corners.triangles[voice]].sums;
    float sum = 0;
    for (int k = 0; k < 3; ++k) sum += sums[k] * *corners.gains.at(k, voice);
    const float level = voices.arriving[voice];
    const float loss = level == 0 ? 1 : CoherentLoss(sum / level, room.coherence);
    for (int k = 0; k < 3; ++k) *corners.gains.at(k, voice) *= loss;
  }
}

void PanToCaps(const VbapPanner& room, const PannedVoices& voices, CornerGains& corners,
               GainMatrix& gains) {
  const Vbap& law = *room.law;
  Cap cap;
  SpreadVoices spread;
  for (size_t first = 0; first < voices.size(); first += kLanes) {
    std::fill_n(spread.gains[0], room.rows.size() * kLanes, 0.0F);
    for (double* each : {spread.level, spread.none, spread.slope}) Store(Zero(dd), dd, each);
    for (size_t voice = first; voice < std::min(first + kLanes, voices.size()); ++voice) {
      const float degrees = voices.placement.spread[voice];
      if (degrees <= 0) continue;
      if (degrees != cap.spread) cap = Cap::Of(degrees, law.spacing());
      TakeNarrow(law, voice, cap, corners, spread);
    }

    const Directions to(voices, first);
    const Doubles level = Load(dd, spread.level), none = Load(dd, spread.none);
    const Doubles slope = Load(dd, spread.slope);
    Floats power = Zero(df), sum = Zero(df);
    for (const auto& [speaker, at] : law.directions()) {
      const Doubles cosine = Set(dd, at.x) * to.x + Set(dd, at.y) * to.y + Set(dd, at.z) * to.z;
      const Floats wide = DemoteTo(df, level * Min(Set(dd, 1), (cosine - none) * slope));
      const Floats gain = Max(wide, Load(df, spread.gains[speaker]));
      Store(gain, df, spread.gains[speaker]);
      power = power + gain * gain;
      sum = sum + gain;
    }

    const Floats norm = IfThenElseZero(power > Zero(df), Set(df, 1) / Sqrt(power));
    float losses[kLanes];
    StoreU(sum * norm, df, losses);
    for (float& loss : losses) loss = CoherentLoss(loss, room.coherence);
    const Floats scale = norm * LoadU(df, losses) * LoadU(df, &voices.arriving[first]);
    float* column = gains.column(first);
    for (size_t speaker = 0; speaker < room.rows.size(); ++speaker) {
      if (const int row = room.rows[speaker]; row >= 0)
        Store(Load(df, spread.gains[speaker]) * scale, df, column + row * kMaxLanes);
    }
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(PanToCorners);
HWY_EXPORT(PanToCaps);

CornerPlayers VbapPanner::Players() const {
  CornerPlayers players;
  for (const Vbap::Triangle& triangle : law->triangles()) {
    std::vector<Vbap::Player>& here = players.emplace_back();
    for (const auto& [speaker, shares] : triangle.players) {
      if (rows[speaker] >= 0) here.push_back({rows[speaker], shares});
    }
  }
  return players;
}

void VbapPanner::Pan(const PannedVoices& voices, CornerGains& corners) const {
  HWY_DYNAMIC_DISPATCH(PanToCorners)(*this, voices, corners);
}

void VbapPanner::Spread(const PannedVoices& voices, CornerGains& corners, GainMatrix& gains) const {
  HWY_DYNAMIC_DISPATCH(PanToCaps)(*this, voices, corners, gains);
}

}  // namespace temblor
#endif
