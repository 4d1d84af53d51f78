// The oscillator bank: where most of a large piece's time goes.
#pragma once

#include <span>

#include "engine/model/sound.h"
#include "engine/synthesis/gains.h"
#include "engine/synthesis/signal.h"

namespace temblor {

// Adds voices to one signal per speaker. A speaker's sum does not depend on which others are mixed
// with it. Nothing is kept from tick to tick.
class Bank {
 public:
  // With bands (see bands.h), voices that share one with enough others are computed and mixed only
  // at its points. That depends on the voices alone, not on the speakers. The rest are at every
  // frame, and round as they did in version 0.1.0.
  explicit Bank(bool uses_bands) : uses_bands_(uses_bands) {}

  void MixTones(const Tones& tones, const MixPlan& plan, std::span<Signal> speakers);
  static void MixSignals(const Signals& signals, const MixPlan& plan, std::span<Signal> speakers);

 private:
  bool uses_bands_;
  PaddedVector<float> band_sums_;  // Scratch: by band, then by speaker, then by point.
};

}  // namespace temblor
