#pragma once

#include <vector>

#include "engine/scene/scene.h"
#include "engine/synthesis/gains.h"
#include "engine/synthesis/panned_voices.h"

namespace temblor {

// Spreads voices over a ring by Elmer's Eq. 13 and 14, so that the powers of a voice in all the
// speakers of a room add up to its own. Each speaker takes the arc up to halfway to its neighbours,
// which for an even ring is Eq. 15.
class RingPanner {
 public:
  struct Arc {
    int row;
    int from;  // Indices in `edges`.
    int to;
    bool whole;  // It goes all the way round.
    float gain;
  };
  struct Arcs {
    std::vector<float> edges;  // In turns, from 0 to 1.
    std::vector<Arc> arcs;
  };

  // Gives a row to one of the room's panned speakers.
  void Add(const RoomSpec& room, int speaker, int row);

  void Pan(const PannedVoices& voices, GainMatrix& gains) const;

 private:
  int AddEdge(double turns);

  Arcs arcs_;
};

}  // namespace temblor
