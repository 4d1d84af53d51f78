#pragma once

#include <memory>
#include <vector>

#include "engine/room/vbap.h"
#include "engine/synthesis/gains.h"
#include "engine/synthesis/panned_voices.h"

namespace temblor {

// Gives voices their gains in one room under VBAP. Their powers in all its speakers add up to 1.
struct VbapPanner {
  CornerPlayers Players() const;

  // A voice plays from the corners of the triangle that it lies in.
  void Pan(const PannedVoices& voices, CornerGains& corners) const;
  // Then those with a spread leave the corners for the matrix. The speakers within a cap that is
  // that many degrees wide play alike, and those just outside it less.
  void Spread(const PannedVoices& voices, CornerGains& corners, GainMatrix& gains) const;

  std::shared_ptr<const Vbap> law;
  std::vector<int> rows;  // By speaker: its place in the bus, or -1 if another node plays it.
  float coherence;        // See CoherenceOf.
};

}  // namespace temblor
