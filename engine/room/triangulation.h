#pragma once

#include <array>
#include <vector>

#include "engine/room/layout.h"

namespace temblor {

struct SpeakerGain {
  int speaker = 0;  // Its index in the layout.
  float gain = 0;
};

// Triangles that cover every direction once, whatever the layout. Where its speakers leave a hole,
// or a face has more than three corners, a virtual speaker stands in, and its neighbours play it.
// It depends on where the speakers are, and not on their order.
struct Triangulation {
  struct Vertex {
    Point direction;
    std::vector<SpeakerGain> speakers;  // Those that play it. Their powers add up to 1.
  };

  std::vector<Vertex> vertices;  // The real directions, and then the virtual ones.
  int real_vertices = 0;
  std::vector<std::array<int, 3>> triangles;  // Anticlockwise, as seen from outside.
};

// `layout` must have passed SortAndCheck.
Triangulation Triangulate(const Layout& layout);

// A stretch of the horizon with no speaker in it, in degrees clockwise.
struct AngleGap {
  double from = 0;
  double width = 0;
};

// Those of about half a turn or more, across which no pair of speakers can pan.
std::vector<AngleGap> OpenSides(const Triangulation& triangulation);

}  // namespace temblor
