#pragma once

#include "engine/model/oscillators.h"
#include "engine/models/lattice/frequency_modulation.h"

namespace temblor::lattice {

// The sine voices of one synth. They glide to whatever is asked of them, and fade before they go,
// so that no change of parameter, size or displacement can click.
class Voices {
 public:
  // Begins a tick. `deviations` is empty, or has each voice's frequency modulation in hertz.
  void Follow(const VoiceTargets& targets, const Floats& deviations = {},
              float modulator_ratio = 0);
  // `name` tells this synth's additions from the other's.
  void Transfer(StateArchive& archive, string_view name);

  // Ends the tick of two synths, and describes it.
  static void Play(Voices& first, Voices& second, Tones& tones);

 private:
  void Resize(size_t voices);
  void Admit(const VoiceTargets& targets);
  void Elevate(const VoiceTargets& targets);

  Floats hz_;
  Placement placement_;
  Floats elevations_;  // Empty while every voice is on the horizon.
  Oscillators oscillators_;
  FrequencyModulation modulation_;

  Floats bent_hz_;  // Of the present tick, unless the modulation is idle.
};

}  // namespace temblor::lattice
