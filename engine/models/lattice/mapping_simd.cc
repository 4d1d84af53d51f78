// Every lane does the same operations in the same order, so the vector width changes no bit.
#include "engine/math/portable.h"
#include "engine/model/oscillators.h"
#include "engine/models/lattice/mapping.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/models/lattice/mapping_simd.cc"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each instruction set.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::lattice::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<float, kMaxLanes> df;
using Lanes = hn::Vec<decltype(df)>;
constexpr size_t kLanes = hn::MaxLanes(df);

HWY_INLINE Lanes All(float value) { return hn::Set(df, value); }
HWY_INLINE Lanes At(const Floats& values, size_t i) { return hn::LoadU(df, values.data() + i); }
HWY_INLINE void Put(Lanes lanes, Floats& values, size_t i) {
  hn::StoreU(lanes, df, values.data() + i);
}

// Past the end of `values`, the lanes of `otherwise`.
HWY_INLINE Lanes AtOr(const Floats& values, size_t i, size_t end, Lanes otherwise) {
  if (i + kLanes <= end) return At(values, i);
  return i < end ? hn::IfThenElse(hn::FirstN(df, end - i), At(values, i), otherwise) : otherwise;
}

// CPUs disagree on which of -0 and 0 is the lesser. Adding 0 makes both 0.
HWY_INLINE Lanes Limit(Lanes x, Lanes low, Lanes high) { return hn::Clamp(x, low, high) + All(0); }

// Everything audible passes through a lag that covers this share of the way in a tick. It turns any
// jump into a 5 ms curve that does not click, and takes less than 1% from a swing at 3 Hz.
constexpr float kLagShare = 0.2F;
// A voice that flew past a speaker as quickly would still tick in it.
constexpr float kTravelShare = 0.05F;

// It lands exactly, so that a silent voice costs nothing.
HWY_INLINE Lanes Lag(Lanes from, Lanes to) {
  const Lanes gap = to - from;
  return hn::IfThenElse(hn::Abs(gap) < All(1e-7F), to, from + All(kLagShare) * gap);
}

// The same place on the ring, within half a turn of the front. Adding and removing 1.5·2^23 rounds
// to a whole number.
HWY_INLINE Lanes NearestTurn(Lanes turns) {
  return turns - ((turns + All(0x1.8p23F)) - All(0x1.8p23F));
}

void NarrowLanes(const Field& displacement, float scale, Floats& to) {
  const hn::CappedTag<double, kMaxLanes> wide;
  const hn::Rebind<float, decltype(wide)> narrow;
  for (size_t i = 0; i < to.size(); i += hn::Lanes(wide)) {
    const auto single = hn::DemoteTo(narrow, hn::LoadU(wide, displacement.data() + i));
    hn::StoreU(single * hn::Set(narrow, scale), narrow, to.data() + i);
  }
}

void PlaceLanes(const Floats& rest, float centre, float width, Floats& displacements) {
  for (size_t i = 0; i < displacements.size(); i += kLanes) {
    const Lanes pan = Limit(At(rest, i) + At(displacements, i), All(-0.5F), All(0.5F));
    Put(NearestTurn(All(centre) + All(width) * pan), displacements, i);
  }
}

void HeightLanes(const Floats& rest, float height, Floats& displacements) {
  for (size_t i = 0; i < displacements.size(); i += kLanes) {
    Put(All(height) * Limit(At(rest, i) + At(displacements, i), All(0), All(1)), displacements, i);
  }
}

void SwingLanes(const Floats& weights, float volume, Floats& swings) {
  for (size_t i = 0; i < swings.size(); i += kLanes) {
    Put(Limit(At(swings, i), All(-1), All(1)) * (At(weights, i) * All(volume)), swings, i);
  }
}

void FallLanes(float fall, Floats& envelopes) {
  for (size_t i = 0; i < envelopes.size(); i += kLanes) {
    Put(hn::Max(At(envelopes, i), All(fall)) - All(fall), envelopes, i);
  }
}

void BellLanes(const Floats& envelopes, const Floats& weights, float volume, Floats& levels) {
  for (size_t i = 0; i < envelopes.size(); i += kLanes) {
    const Lanes envelope = At(envelopes, i);
    Put(envelope * envelope * envelope * (At(weights, i) * All(volume)), levels, i);
  }
}

void TargetLanes(const VoiceTargets& targets, Floats& hz, Placement& placement) {
  // A voice below -180 dBFS is silenced, which spares the renderer its work and any denormals.
  constexpr float kInaudible = 1e-9F;
  const size_t end = targets.level.size();
  for (size_t i = 0; i < hz.size(); i += kLanes) {
    const Lanes pitch = At(hz, i);
    Put(Lag(pitch, AtOr(targets.hz, i, end, pitch)), hz, i);

    const Lanes wanted = AtOr(targets.level, i, end, All(0));
    const Lanes heard = hn::IfThenZeroElse(hn::Abs(wanted) < All(kInaudible), wanted);
    Put(Lag(At(placement.level, i), heard), placement.level, i);

    const Lanes position = At(placement.position, i);
    const Lanes way = NearestTurn(AtOr(targets.position, i, end, position) - position);
    const Lanes move = hn::IfThenElse(hn::Abs(way) < All(1e-6F), way, All(kTravelShare) * way);
    Put(NearestTurn(position + move), placement.position, i);
  }
}

void ElevationLanes(const VoiceTargets& targets, Floats& elevations) {
  const size_t end = targets.level.size();
  for (size_t i = 0; i < elevations.size(); i += kLanes) {
    const Lanes now = At(elevations, i);
    const Lanes flat = i < end ? hn::IfThenZeroElse(hn::FirstN(df, end - i), now) : now;
    const Lanes wanted = AtOr(targets.elevation, i, std::min(end, targets.elevation.size()), flat);
    const Lanes way = wanted - now;
    Put(hn::IfThenElse(hn::Abs(way) < All(1e-3F), wanted, now + All(kTravelShare) * way),
        elevations, i);
  }
}

void CarrierLanes(const Floats& carrier_hz, float ratio, const Floats& deviations,
                  Modulators& modulators) {
  for (size_t i = 0; i < modulators.hz.size(); i += kLanes) {
    const Lanes carrier = At(carrier_hz, i);
    const Lanes before = At(modulators.hz, i);
    // The depth goes as 1/hz, so a modulator that leapt would make the carrier shriek.
    const Lanes hz = Limit(hn::Min(All(ratio) * carrier, All(kSilentFromHz)),
                           All(0.97F) * before - All(1), All(1.03F) * before + All(1));
    Put(hz, modulators.hz, i);
    // The sidebands reach about two modulator frequencies past the deviation, and must not alias.
    const Lanes room = hn::Max(All(kFadeFromHz) - carrier - (hz + hz), All(0));
    const Lanes wanted = Limit(AtOr(deviations, i, deviations.size(), All(0)), hn::Neg(room), room);
    Put(Lag(At(modulators.deviation, i), wanted), modulators.deviation, i);
  }
}

void DepthLanes(const Modulators& modulators, Floats& depths) {
  for (size_t i = 0; i < depths.size(); i += kLanes) {
    const Lanes hz = hn::Max(At(modulators.hz, i), All(kSlowModulatorHz));
    const Lanes share = hn::Min((hz - All(kSlowModulatorHz)) * All(1 / kSlowModulatorHz), All(1));
    Put(share * At(modulators.deviation, i) / (All(2 * portable::kPi) * hz), depths, i);
  }
}

}  // namespace temblor::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor::lattice {

HWY_EXPORT(NarrowLanes);
HWY_EXPORT(PlaceLanes);
HWY_EXPORT(HeightLanes);
HWY_EXPORT(SwingLanes);
HWY_EXPORT(FallLanes);
HWY_EXPORT(BellLanes);
HWY_EXPORT(TargetLanes);
HWY_EXPORT(ElevationLanes);
HWY_EXPORT(CarrierLanes);
HWY_EXPORT(DepthLanes);

void Narrow(const Field& displacement, float scale, Floats& to) {
  if (displacement.empty()) return std::fill(to.begin(), to.end(), 0.0F);
  HWY_DYNAMIC_DISPATCH(NarrowLanes)(displacement, scale, to);
}

void PlaceOnRing(const Floats& rest, float centre, float width, Floats& displacements) {
  HWY_DYNAMIC_DISPATCH(PlaceLanes)(rest, centre, width, displacements);
}

void PlaceInHeight(const Floats& rest, float height, Floats& displacements) {
  HWY_DYNAMIC_DISPATCH(HeightLanes)(rest, height, displacements);
}

void ScaleSwings(const Floats& weights, float volume, Floats& swings) {
  HWY_DYNAMIC_DISPATCH(SwingLanes)(weights, volume, swings);
}

void FallEnvelopes(float fall, Floats& envelopes) {
  HWY_DYNAMIC_DISPATCH(FallLanes)(fall, envelopes);
}

void BellLevels(const Floats& envelopes, const Floats& weights, float volume, Floats& levels) {
  levels.resize(envelopes.size());
  HWY_DYNAMIC_DISPATCH(BellLanes)(envelopes, weights, volume, levels);
}

void FollowTargets(const VoiceTargets& targets, Floats& hz, Placement& placement) {
  HWY_DYNAMIC_DISPATCH(TargetLanes)(targets, hz, placement);
}

void FollowElevations(const VoiceTargets& targets, Floats& elevations) {
  HWY_DYNAMIC_DISPATCH(ElevationLanes)(targets, elevations);
}

void FollowCarriers(const Floats& carrier_hz, float ratio, const Floats& deviations,
                    Modulators& modulators) {
  HWY_DYNAMIC_DISPATCH(CarrierLanes)(carrier_hz, ratio, deviations, modulators);
}

void PhaseDepths(const Modulators& modulators, Floats& depths) {
  depths.resize(modulators.hz.size());
  HWY_DYNAMIC_DISPATCH(DepthLanes)(modulators, depths);
}

}  // namespace temblor::lattice
#endif
