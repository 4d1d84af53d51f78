#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/core/state_archive.h"
#include "engine/model/model.h"
#include "engine/model/sound.h"
#include "engine/voices/location.h"
#include "engine/voices/note_pool.h"
#include "engine/voices/slots.h"

namespace temblor {

// Struck notes of decaying sines, which ring on over one another. Each partial is one tone.
class Bells {
 public:
  static constexpr int kMaxPartials = 32;
  // Past this many tones, the oldest notes are stolen.
  static constexpr int kToneBudget = 8192;
  // With those that are fading. Past this many, strikes are dropped.
  static constexpr int kMaxTones = 12288;

  struct Partial {
    double hz;
    double level;    // Its peak, at the end of the attack.
    double decay_s;  // The time to fall 60 dB from there.
  };
  struct Strike {
    int owner;
    int polyphony;
    double attack_s;
    Location location;
    std::span<const Partial> partials;
  };

  Bells(int owners, int most_partials);

  // At most once for each owner and tick, before Advance. A silent strike steals nothing.
  void Start(const Strike& strike);
  // Runs one tick. Leaves the tones before `first` alone, and resizes the rest to what it needs.
  void Advance(size_t first, Tones& tones);

  void Transfer(StateArchive& archive);

  // `most_notes` is the sum of every owner's polyphony.
  static Cost Estimate(double most_notes, int most_partials);

 private:
  struct Tone {
    double amplitude = 0;
    double decay = 0;  // A factor for each tick.
    uint32_t phase = 0;
    int32_t step = 0;
    int slot = 0;
  };
  struct Bell {
    Location location;
    int tones = 0;  // That still ring.
    int attack_ticks = 0;
    int age = 0;  // In ticks. It stops at the end of the attack.

    int weight() const { return tones; }
  };

  size_t most_partials_;
  NotePool<Bell> bells_;
  std::vector<Tone> tones_;  // Those of each bell in turn.
  Slots slots_;
};

}  // namespace temblor
