#pragma once

#include "engine/model/oscillators.h"
#include "engine/models/frenkel-kontorova/chain.h"

namespace temblor::frenkel_kontorova {

// From a particle to its voice.
struct Mapping {
  double f_offset = 0;
  double f_scale = 0;
  int x_index = 0;
  double a0 = 0;
  double turns_per_length = 0;  // η/(aN).
  double turns_at_zero = 0;     // η, and what the chain's laps have added.

  // Eq. 3 and 9, for particle `i` from 1.
  double Frequency(const Particles& particles, int i) const {
    return f_offset + f_scale * (particles.x[i] - particles.x[x_index]);
  }
  double Amplitude(const Particles& particles, int i) const {
    return a0 * std::sqrt(particles.smoothed[i - 1]);
  }
};

// What is heard of each particle. It follows the mapping in ramps, with continuous phase.
class Voices {
 public:
  struct Heard {
    PaddedVector<float> hz;
    PaddedVector<float> amplitude;
    PaddedVector<float> position;
  };

  Voices(const Particles& particles, const Mapping& mapping);

  // Plays one tick, in which every voice goes `share` of the way to its particle.
  void Advance(const Particles& particles, const Mapping& mapping, float share, Tones& tones);
  void Transfer(StateArchive& archive);

  const Heard& heard() const { return heard_; }

 private:
  Heard heard_;
  Oscillators oscillators_;
};

}  // namespace temblor::frenkel_kontorova
