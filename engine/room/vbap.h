#pragma once

#include <array>
#include <vector>

#include "engine/room/triangulation.h"

namespace temblor {

// Vector base amplitude panning (Pulkki 1997): a voice plays from the corners of the triangle that
// it lies in.
class Vbap {
 public:
  // A speaker of a triangle, and its gain for each unit of each corner's.
  struct Player {
    int speaker;
    std::array<float, 3> shares;
  };
  struct Triangle {
    std::array<Point, 3> inverse;  // A corner's gain is its row times the direction.
    std::array<int, 3> across;     // The triangle beyond the side that faces each corner.
    std::vector<Player> players;   // In the layout's order.
    std::array<float, 3> sums;     // Of each corner's shares.
    // A virtual corner has speakers in common with the others. For the two that face each corner,
    // this is twice the sum of the products of their shares: what they add to each other's power.
    std::array<float, 3> overlap;
  };

  // `layout` must have passed SortAndCheck.
  static absl::StatusOr<Vbap> Create(const Layout& layout);

  const Triangulation& triangulation() const { return mesh_; }
  const std::vector<Triangle>& triangles() const { return triangles_; }
  // Of the panned speakers, in order.
  const std::vector<std::pair<int, Point>>& directions() const { return directions_; }
  // The mean angle from a speaker to its nearest neighbour, in half turns.
  double spacing() const { return spacing_; }

  // The triangle that a unit vector lies in.
  int Find(Point direction) const;

 private:
  using Weights = std::array<double, 3>;
  static constexpr int kCellsAcross = 8;

  Weights WeightsIn(int triangle, Point direction) const;
  int Walk(Point direction, int start) const;

  Triangulation mesh_;
  std::vector<Triangle> triangles_;
  std::vector<int> starts_;  // For each cell of a cube around the listener, a triangle near it.
  std::vector<std::pair<int, Point>> directions_;
  double spacing_ = 0;
};

}  // namespace temblor
