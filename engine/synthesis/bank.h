// The oscillator bank: where nearly all of a large piece's time goes.
#pragma once

#include <span>

#include "engine/model/sound.h"
#include "engine/synthesis/gains.h"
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
  const Gains& from;
  const Gains& to;
  size_t sparse;  // This many speakers go by the lists, and the rest by the matrix's first rows.
};

// Each adds the voices to one signal per speaker. A speaker's sum does not depend on which others
// are mixed with it.
void MixTones(const Tones& tones, const MixPlan& plan, std::span<Signal> speakers);
void MixSignals(const Signals& signals, const MixPlan& plan, std::span<Signal> speakers);

}  // namespace temblor
