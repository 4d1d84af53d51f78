// The loops that turn each particle's motion into sound, as vectors. They are part of the state's
// evolution, and give the same bits on every CPU.
#pragma once

#include "engine/model/sound.h"
#include "engine/models/lattice/shape.h"

namespace temblor::lattice {

using Floats = PaddedVector<float>;

// A modulator bends its carrier up to this frequency. Over the octave above, that gives way to
// phase modulation.
inline constexpr float kSlowModulatorHz = 30;

// The displacements times `scale`, for `to.size()` particles. An empty field gives zeros.
void Narrow(const Field& displacement, float scale, Floats& to);

// Turns displacements along x, in units of Shape::Pan, into places on the ring. `rest` is each
// particle's pan when it is not displaced.
void PlaceOnRing(const Floats& rest, float centre, float width, Floats& displacements);

// Turns displacements along z, as shares of the lattice's height, into elevations from 0 to
// `height`. `rest` is each particle's share when it is not displaced.
void PlaceInHeight(const Floats& rest, float height, Floats& displacements);

// Turns swings, limited to ±1, into levels.
void ScaleSwings(const Floats& weights, float volume, Floats& swings);

// Lets the bells' envelopes fall, to no less than 0.
void FallEnvelopes(float fall, Floats& envelopes);
void BellLevels(const Floats& envelopes, const Floats& weights, float volume, Floats& levels);

// What one synth asks of its sine voices. There are as many as it has levels.
struct VoiceTargets {
  const Floats& hz;
  const Floats& level;
  const Floats& position;
  const Floats& elevation;  // Empty if all are on the horizon.
};

// One tick of a glide that cannot click. Voices that have no target fade where they are.
void FollowTargets(const VoiceTargets& targets, Floats& hz, Placement& placement);
// The same for their elevations, which glide as their positions do.
void FollowElevations(const VoiceTargets& targets, Floats& elevations);

struct Modulators {
  Floats hz;
  Floats deviation;  // In hertz.
};

// One tick towards `ratio` times the carriers and towards these deviations, or none past their end.
void FollowCarriers(const Floats& carrier_hz, float ratio, const Floats& deviations,
                    Modulators& modulators);
// The part of each deviation that is phase modulation, in turns.
void PhaseDepths(const Modulators& modulators, Floats& depths);

}  // namespace temblor::lattice
