// What a model hands to the renderer for one tick. None of it is state, and none of it knows a
// room.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/core/padded_vector.h"
#include "engine/core/time.h"

namespace temblor {

// The phases of oscillators across one tick, in turns of 2^32. At frame t, oscillator i is at
// start[i] + t·step[i] + t(t−1)/2·bend[i].
struct Phases {
  PaddedVector<uint32_t> start;
  PaddedVector<int32_t> step;
  PaddedVector<int32_t> bend;
};

// How loud each voice is at the end of the tick, and where. The renderer ramps to these from the
// last tick's values for the same index, so a voice must reach level 0 before it is removed or
// reused. A voice that stays at level 0 costs almost nothing.
struct Placement {
  PaddedVector<float> level;     // May be negative.
  PaddedVector<float> position;  // Turns clockwise from the front.
  PaddedVector<float> sigma;     // Above 0, it takes the place of Sound::sigma for this voice.

  // These are empty, which counts as 0, until SetIn3d.
  PaddedVector<float> elevation;  // Degrees upward, added to Sound::elevation.
  PaddedVector<float> spread;     // Degrees, added to Sound::spread.
  PaddedVector<float> distance;   // Metres. At 0, the voice is among the speakers.

  void resize(size_t voices) {
    level.resize(voices);
    position.resize(voices);
    sigma.resize(voices);
    for (auto* array : {&elevation, &spread, &distance}) array->resize(in_3d_ ? voices : 0);
  }
  size_t size() const { return level.size(); }

  void SetIn3d(bool on) {
    in_3d_ = on;
    resize(size());
  }
  bool in_3d() const { return in_3d_; }

 private:
  bool in_3d_ = false;
};

// Sine voices.
struct Tones {
  Placement placement;
  Phases carriers;

  // Phase modulation, when `depth_to` is not empty: voice i is ahead by depth·sin(modulator) turns,
  // with the depth ramping across the tick.
  Phases modulators;
  PaddedVector<float> depth_from;
  PaddedVector<float> depth_to;
};

// Voices whose samples the model computes itself.
struct Signals {
  Placement placement;
  PaddedVector<float> samples;  // kFramesPerTick for each voice in turn.

  void resize(size_t voices) {
    placement.resize(voices);
    samples.resize(voices * kFramesPerTick);
  }
  float* voice(size_t i) { return samples.data() + i * kFramesPerTick; }
};

// A bell that was struck, for those who write it down or pass it on as MIDI.
struct StruckNote {
  int voice = 0;  // Among the instrument's, from 0.
  int copy = 0;   // Or the particle, from 0.
  double hz = 0;
  double level = 0;
  double decay_s = 0;
  double position = 0;  // Turns clockwise from the front.
};

struct Sound {
  Tones tones;
  Signals signals;
  std::vector<StruckNote> notes;  // Those of this tick. The engine empties it before each.
  float sigma = 0.002F;           // How far a voice spreads round the ring: σ in Elmer's Eq. 13.

  // The engine sets the rest, from the parameters that every instrument has.
  float elevation = 0;  // In degrees, as is the spread.
  float spread = 0;
  float gain_db = 0;          // The renderer smooths this and the next two.
  float reverb_mix = 0;       // 0 to 1.
  float reverb_tail = 0;      // 0 to 1: a decay of 0.3 to 12 seconds.
  bool feeds_reverb = false;  // While the mix is above 0, and until its smoothing has ended.
};

}  // namespace temblor
