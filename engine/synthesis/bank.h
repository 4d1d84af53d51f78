// The oscillator bank: where nearly all of a large piece's time goes.
#pragma once

#include <span>

#include "engine/model/sound.h"
#include "engine/synthesis/panner.h"
#include "engine/synthesis/signal.h"

namespace temblor {

// Which voices to play, and their gains in each speaker at the start and the end of the tick.
struct MixPlan {
  struct Entry {
    uint32_t voice;
    int32_t from_column;
    int32_t to_column;
  };

  std::span<const Entry> entries;
  const GainMatrix& from;
  const GainMatrix& to;
};

// Each adds the voices to one signal per speaker. A speaker's sum does not depend on which others
// are mixed with it.
void MixTones(const Tones& tones, const MixPlan& plan, std::span<Signal> speakers);
void MixSignals(const Signals& signals, const MixPlan& plan, std::span<Signal> speakers);

}  // namespace temblor
