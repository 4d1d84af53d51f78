#include "engine/models/frenkel-kontorova/voices.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/models/frenkel-kontorova/voices_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::frenkel_kontorova::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Eq. 3, 9 and 12, and NyquistFade, in vectors.
void Follow(const Particles& particles, const Mapping& mapping, float share, Voices::Heard& heard,
            Placement& placement) {
  constexpr float kInaudible = 1e-8F;  // Below this a voice counts as silent, and costs nothing.
  const hn::CappedTag<double, kMaxLanes> dd;
  const hn::Rebind<float, decltype(dd)> d;
  const auto step = Set(d, share);
  const auto origin = Set(dd, particles.x[mapping.x_index]);

  for (size_t i = 0; i < particles.count; i += Lanes(d)) {
    const auto x = LoadU(dd, &particles.x[i + 1]);
    auto hz = LoadU(d, &heard.hz[i]);
    hz = hz +
         (DemoteTo(d, Set(dd, mapping.f_offset) + Set(dd, mapping.f_scale) * (x - origin)) - hz) *
             step;
    hz = IfThenZeroElse(Abs(hz) < Set(d, kInaudible), hz);
    StoreU(hz, d, &heard.hz[i]);

    const auto energy = LoadU(dd, &particles.smoothed[i]);
    const auto audible = DemoteTo(d, IfThenZeroElse(energy < Set(dd, 1e-30), energy));
    auto amplitude = LoadU(d, &heard.amplitude[i]);
    amplitude =
        amplitude + (Set(d, static_cast<float>(mapping.a0)) * Sqrt(audible) - amplitude) * step;
    amplitude = IfThenZeroElse(amplitude < Set(d, kInaudible), amplitude);
    StoreU(amplitude, d, &heard.amplitude[i]);
    const auto fade = (Set(d, kSilentFromHz) - Abs(hz)) * Set(d, 1 / (kSilentFromHz - kFadeFromHz));
    StoreU(amplitude * Clamp(fade, Zero(d), Set(d, 1)), d, &placement.level[i]);

    // The short way round.
    const auto turns = Set(dd, mapping.turns_at_zero) + Set(dd, mapping.turns_per_length) * x;
    auto position = LoadU(d, &heard.position[i]);
    const auto way = DemoteTo(d, turns - Floor(turns)) - position;
    position = position + (way - Floor(way + Set(d, 0.5F))) * step;
    position = position - Floor(position);
    position = IfThenZeroElse(position < Set(d, kInaudible), position);
    StoreU(position, d, &heard.position[i]);
    StoreU(position, d, &placement.position[i]);
  }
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
