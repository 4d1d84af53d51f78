#include <algorithm>

#include "engine/synthesis/dbap_panner.h"
#include "engine/synthesis/feeds.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/dbap_panner_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// base^exponent for a positive base, good to about 1e-6. Nothing is fused, so every CPU agrees.
template <class V>
HWY_INLINE V Raised(V base, V exponent) {
  const hn::DFromV<V> d;
  const hn::RebindToSigned<decltype(d)> di;
  const V one = Set(d, 1);
  // The base is 2^octaves times a number from √½ to √2.
  const auto octaves = hn::ShiftRight<23>(BitCast(di, base) - Set(di, 0x3f3504f3));
  const V rest = BitCast(d, BitCast(di, base) - hn::ShiftLeft<23>(octaves));
  const V s = (rest - one) / (rest + one);
  V series = Set(d, 1 / 7.0F);
  for (const float term : {1 / 5.0F, 1 / 3.0F, 1.0F}) series = series * (s * s) + Set(d, term);
  const V log2 = exponent * (ConvertTo(d, octaves) + s * series * Set(d, 2.8853901F));

  const V whole = Round(log2);
  const V x = (log2 - whole) * Set(d, 0.69314718F);
  V power = Set(d, 1 / 720.0F);
  for (const float term : {1 / 120.0F, 1 / 24.0F, 1 / 6.0F, 0.5F, 1.0F, 1.0F})
    power = power * x + Set(d, term);
  return BitCast(d, BitCast(di, power) + hn::ShiftLeft<23>(ConvertTo(di, whole)));
}

void PanByDistance(const DbapPanner& room, const PannedVoices& voices, GainMatrix& gains) {
  const hn::CappedTag<float, kMaxLanes> d;
  const Placement& placement = voices.placement;
  hn::Vec<decltype(d)> weights[kMaxSpeakers];

  for (size_t voice = 0; voice < voices.size(); voice += Lanes(d)) {
    const auto distance = LoadU(d, placement.distance.data() + voice);
    const auto along = [&](const PaddedVector<float>& axis, double radius) HWY_ATTR {
      return LoadU(d, axis.data() + voice) *
             IfThenElse(distance > Zero(d), distance, Set(d, static_cast<float>(radius)));
    };
    const auto x = along(voices.x, room.extent.x);
    const auto y = along(voices.y, room.extent.y);
    const auto z = along(voices.z, room.extent.z);
    auto nearest = Set(d, 1e30F);
    for (size_t i = 0; i < room.places.size(); ++i) {
      const DbapPanner::Place& place = room.places[i];
      const auto dx = x - Set(d, place.x);
      const auto dy = y - Set(d, place.y);
      const auto dz = z - Set(d, place.z);
      weights[i] = dx * dx + dy * dy + dz * dz + Set(d, room.blur_squared);
      nearest = Min(nearest, weights[i]);
    }
    // Spread flattens the fall, until at 360° all speakers are alike.
    const auto narrow = Set(d, 1) - LoadU(d, placement.spread.data() + voice) / Set(d, 360);
    const auto exponent = Set(d, room.exponent) * narrow;
    const auto scale = Set(d, 1) / nearest;
    auto power = Zero(d);
    auto sum = Zero(d);
    for (size_t i = 0; i < room.places.size(); ++i) {
      weights[i] = Raised(Min(weights[i] * scale, Set(d, 1e12F)), exponent);
      power = power + weights[i] * weights[i];
      sum = sum + weights[i];
    }
    const auto excess = Max(sum / (Sqrt(power) * Set(d, kTriangleSum)), Set(d, 1));
    const auto level = LoadU(d, placement.level.data() + voice) / Sqrt(power) *
                       Raised(excess, Set(d, -room.coherence));
    for (size_t i = 0; i < room.places.size(); ++i) {
      if (room.places[i].row >= 0)
        StoreU(level * weights[i], d, gains.at(room.places[i].row, voice));
    }
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(PanByDistance);

Point ExtentOf(const Layout& layout) {
  Point extent;
  for (const Speaker& speaker : layout) {
    if (!speaker.panned()) continue;
    const auto [x, y, z] = speaker.position;
    extent = {std::max(extent.x, std::abs(x)), std::max(extent.y, std::abs(y)),
              std::max(extent.z, std::abs(z))};
  }
  return extent;
}

// The least blur, a hundredth of a millimetre, lets a voice stand in a speaker.
DbapPanner::DbapPanner(const RoomSpec& room, float coherence_of_mix)
    : extent(ExtentOf(room.layout)),
      blur_squared(static_cast<float>(std::max(room.blur * room.blur, 1e-10))),
      exponent(static_cast<float>(-room.rolloff_db / 6.02 / 2)),
      coherence(coherence_of_mix) {
  for (int speaker = 0; speaker < room.speakers(); ++speaker) {
    if (!room.layout[speaker].panned()) continue;
    const auto [x, y, z] = room.layout[speaker].position;
    places.push_back(
        {speaker, static_cast<float>(x), static_cast<float>(y), static_cast<float>(z)});
  }
}

void DbapPanner::Add(int speaker, int row) {
  std::ranges::find(places, speaker, &Place::speaker)->row = row;
}

void DbapPanner::Pan(const PannedVoices& voices, GainMatrix& gains) const {
  HWY_DYNAMIC_DISPATCH(PanByDistance)(*this, voices, gains);
}

}  // namespace temblor
#endif
