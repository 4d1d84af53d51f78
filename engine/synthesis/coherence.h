#pragma once

#include "engine/synthesis/channels.h"

namespace temblor {

// In a mix-down, a voice adds up in phase from all the speakers that it reaches, so spreading it
// would make it far louder than in the room. VBAP and DBAP lower it by as much as it gains over a
// voice in the middle of three speakers, which leaves it up to 5 dB above a voice in one.
class Coherence {
 public:
  static constexpr float kTriangleSum = 1.7320508F;  // The most that three gains add up to.

  Coherence(const RoomSpec& room, const Channels& channels)
      : local_reverb_(room.reverb == RoomSpec::Reverb::kLocal) {
    if (channels.fold_to) exponent_ = 2;
    // A head sets the speakers partly out of phase, except in the bass.
    if (channels.hrtf != nullptr) exponent_ = 1.6F;
  }

  // The power that a voice gains is its sum of gains over kTriangleSum, raised to this. It is 0
  // where nothing is mixed down.
  float exponent() const { return exponent_; }
  // The share of a speaker's power that gains. A reverb of its own sets the rest out of phase.
  float share(float reverb_mix) const { return local_reverb_ ? 1 - reverb_mix : 1; }

 private:
  float exponent_ = 0;
  bool local_reverb_;
};

}  // namespace temblor
