#pragma once

#include <vector>

#include "engine/models/lattice/shape.h"

namespace temblor::lattice {

// CHON adds force over mass to a velocity 60 times a second. The same factor keeps its tempo.
inline constexpr double kTempo = 60;

// A cubic spring stops hardening at 16 times its stiffness, which keeps every setting stable.
inline constexpr double kMaxHardening = 15;

// The springs of a lattice. One that is stretched by d pulls with k·d·(1 + cubic·d²).
struct Springs {
  // The stiffness from each particle to its next neighbour in one direction; zero at the far wall.
  struct Links {
    int stride = 1;
    Field stiffness;
  };

  Springs() = default;
  // `stiffness` has an item per gap: those along x from wall to wall, then along y, then along z.
  Springs(const Shape& shape, const Value& stiffness);

  std::vector<Links> links;  // For each direction that has springs.
  Field anchors;             // The stiffness from each particle to the walls.
  double stiffest = 0;
  double cubic = 0;
};

}  // namespace temblor::lattice
