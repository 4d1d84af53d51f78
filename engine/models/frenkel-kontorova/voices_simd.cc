#include "engine/models/frenkel-kontorova/voices.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/models/frenkel-kontorova/voices_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::frenkel_kontorova::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr float kInaudible = 1e-8F;  // Below this a voice counts as silent, and costs nothing.
constexpr hn::CappedTag<double, kMaxLanes> dd;
constexpr hn::Rebind<float, decltype(dd)> d;
constexpr size_t kLanes = MaxLanes(d);

// Eq. 3.
HWY_INLINE void FollowPitches(std::span<const double> x, double origin, Mapping mapping,
                              float share, float* heard) {
  for (size_t i = 0; i < x.size(); i += kLanes) {
    const auto wanted = Set(dd, mapping.f_offset) +
                        Set(dd, mapping.f_scale) * (LoadU(dd, x.data() + i) - Set(dd, origin));
    auto hz = LoadU(d, heard + i);
    hz = hz + (DemoteTo(d, wanted) - hz) * Set(d, share);
    StoreU(IfThenZeroElse(Abs(hz) < Set(d, kInaudible), hz), d, heard + i);
  }
}

// Eq. 9, and NyquistFade.
HWY_INLINE void FollowLevels(std::span<const double> energies, float a0, float share,
                             const float* hz, float* heard, float* levels) {
  for (size_t i = 0; i < energies.size(); i += kLanes) {
    const auto energy = LoadU(dd, energies.data() + i);
    const auto audible = DemoteTo(d, IfThenZeroElse(energy < Set(dd, 1e-30), energy));
    auto amplitude = LoadU(d, heard + i);
    amplitude = amplitude + (Set(d, a0) * Sqrt(audible) - amplitude) * Set(d, share);
    amplitude = IfThenZeroElse(amplitude < Set(d, kInaudible), amplitude);
    StoreU(amplitude, d, heard + i);
    const auto fade =
        (Set(d, kSilentFromHz) - Abs(LoadU(d, hz + i))) * Set(d, 1 / (kSilentFromHz - kFadeFromHz));
    StoreU(amplitude * Clamp(fade, Zero(d), Set(d, 1)), d, levels + i);
  }
}

// Eq. 12, the short way round.
HWY_INLINE void FollowPositions(std::span<const double> x, Mapping mapping, float share,
                                float* heard, float* positions) {
  for (size_t i = 0; i < x.size(); i += kLanes) {
    const auto turns = Set(dd, mapping.turns_at_zero) +
                       Set(dd, mapping.turns_per_length) * LoadU(dd, x.data() + i);
    StoreU(DemoteTo(d, turns - Floor(turns)), d, positions + i);
  }
  const hn::CappedTag<float, kMaxLanes> df;
  for (size_t i = 0; i < x.size(); i += Lanes(df)) {
    auto position = LoadU(df, heard + i);
    const auto way = LoadU(df, positions + i) - position;
    position = position + (way - Floor(way + Set(df, 0.5F))) * Set(df, share);
    position = position - Floor(position);
    position = IfThenZeroElse(position < Set(df, kInaudible), position);
    StoreU(position, df, heard + i);
    StoreU(position, df, positions + i);
  }
}

// In short loops, whose rounds overlap.
void Follow(const Particles& particles, const Mapping& mapping, float share, Voices::Heard& heard,
            Placement& placement) {
  const std::span x(&particles.x[1], particles.count);
  FollowPitches(x, particles.x[mapping.x_index], mapping, share, heard.hz.data());
  FollowLevels(particles.smoothed, static_cast<float>(mapping.a0), share, heard.hz.data(),
               heard.amplitude.data(), placement.level.data());
  FollowPositions(x, mapping, share, heard.position.data(), placement.position.data());
}

}  // namespace temblor::frenkel_kontorova::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor::frenkel_kontorova {

HWY_EXPORT(Follow);

Voices::Voices(const Particles& particles, const Mapping& mapping) {
  for (auto* array : {&heard_.hz, &heard_.amplitude, &heard_.position})
    array->resize(particles.count);
  oscillators_.resize(particles.count);
  Tones unheard;
  Advance(particles, mapping, 1, unheard);
}

void Voices::Advance(const Particles& particles, const Mapping& mapping, float share,
                     Tones& tones) {
  tones.placement.resize(particles.count);
  HWY_DYNAMIC_DISPATCH(Follow)(particles, mapping, share, heard_, tones.placement);
  oscillators_.Advance(heard_.hz, tones.carriers);
}

void Voices::Transfer(StateArchive& archive) {
  archive.Fields(heard_.hz, -1e20F, 1e20F);
  archive.Fields(heard_.amplitude, 0, 1e20F);
  archive.Fields(heard_.position, 0, 1);
  oscillators_.Transfer(archive);
}

}  // namespace temblor::frenkel_kontorova
#endif
