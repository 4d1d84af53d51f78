#pragma once

#include "engine/model/oscillators.h"
#include "engine/models/lattice/mapping.h"

namespace temblor::lattice {

// A modulator for each voice of the additive synth. A fast one becomes the renderer's phase
// modulation. A slow one would need an enormous depth there, and bends the carrier instead.
class FrequencyModulation {
 public:
  // Whether it has faded out altogether.
  bool idle() const { return modulators_.hz.empty(); }

  // Runs one tick towards these deviations in hertz, and bends `carrier_hz`. Voices past the end of
  // `deviations` lose their modulation.
  void Advance(const Floats& deviations, float ratio, Floats& carrier_hz);
  void Transfer(StateArchive& archive);

  // Of the last tick.
  const Phases& phases() const { return phases_; }
  const Floats& depth_from() const { return depth_from_; }
  const Floats& depth_to() const { return depth_to_; }

 private:
  void Resize(size_t voices);
  float Bend(size_t voice) const;

  Modulators modulators_;
  Oscillators oscillators_;

  Phases phases_;
  Floats depth_from_;
  Floats depth_to_;
};

}  // namespace temblor::lattice
