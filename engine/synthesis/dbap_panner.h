#pragma once

#include <vector>

#include "engine/scene/scene.h"
#include "engine/synthesis/gains.h"
#include "engine/synthesis/panned_voices.h"

namespace temblor {

// How far the panned speakers reach along each axis. Under DBAP, a voice with no distance of its
// own lies on the ellipsoid with these radii, so that it travels the whole of a corridor or a wall.
Point ExtentOf(const Layout& layout);

// Distance-based amplitude panning (Lossius, Baltazar and de la Hogue 2009) for one room: the
// nearer a speaker is to the voice, the louder. There is no listener for a voice to be far from.
struct DbapPanner {
  struct Place {
    int speaker;  // Its index in the layout.
    float x, y, z;
    int row = -1;  // Below 0 if another node plays it.
  };

  // See CoherenceOf.
  DbapPanner(const RoomSpec& room, float coherence_of_mix);

  // Gives a row to one of the room's panned speakers.
  void Add(int speaker, int row);

  void Pan(const PannedVoices& voices, GainMatrix& gains) const;

  std::vector<Place> places;
  Point extent;
  float blur_squared;
  float exponent;  // Of a squared distance, to give a gain.
  float coherence;
};

}  // namespace temblor
