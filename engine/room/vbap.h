#pragma once

#include <array>
#include <vector>

#include "engine/room/triangulation.h"

namespace temblor {

// Vector base amplitude panning (Pulkki 1997): a voice plays from the corners of the triangle that
// it lies in.
class Vbap {
 public:
  // `layout` must have passed SortAndCheck.
  static absl::StatusOr<Vbap> Create(const Layout& layout);

  const Triangulation& triangulation() const { return mesh_; }

  // Appends the gains of the speakers that sound, in the layout's order. Their powers add up to 1.
  // `direction` is a unit vector. The speakers within a cap that is `spread` degrees wide play
  // alike, and those just outside it less.
  void Pan(Point direction, double spread, std::vector<SpeakerGain>& gains) const;

 private:
  // A speaker of a triangle, and its gain for each unit of each corner's.
  struct Player {
    int speaker;
    std::array<float, 3> shares;
  };
  struct Triangle {
    std::array<Point, 3> inverse;  // A corner's gain is its row times the direction.
    std::array<int, 3> across;     // The triangle beyond the side that faces each corner.
    std::vector<Player> players;   // In the layout's order.
  };
  using Weights = std::array<double, 3>;
  static constexpr int kCellsAcross = 8;

  Weights WeightsIn(int triangle, Point direction) const;
  int Find(Point direction, int start) const;
  void Widen(Point direction, double spread, size_t first, std::vector<SpeakerGain>& gains) const;

  Triangulation mesh_;
  std::vector<Triangle> triangles_;
  std::vector<int> starts_;  // For each cell of a cube around the listener, a triangle near it.
  std::vector<std::pair<int, Point>> directions_;  // Of the panned speakers, in order.
  double spacing_ = 0;  // The mean angle from a speaker to its nearest neighbour, in half turns.
};

}  // namespace temblor
