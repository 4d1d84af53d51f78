#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/room/point.h"

namespace temblor {

// A flat face of a convex hull, with three corners or more.
struct Face {
  // Its rim, as indices of points, each edge running anticlockwise as seen from outside. Sorted.
  std::vector<std::array<int, 2>> edges;
  double offset = 0;  // How far its plane is from the origin; below 0 if the origin is outside.
};

// The faces around distinct points of the unit sphere, or none if those lie in one plane.
//
// Qhull cuts a flat face into triangles as its rounding happens to fall, which differs between
// computers. So triangles that lie in one plane are joined again, and the result is sorted.
std::vector<Face> ConvexHull(std::span<const Point> points);

// For each of `count` things, the lowest index among those that it is joined to, however distantly.
std::vector<int> Components(int count, std::span<const std::array<int, 2>> joined);

}  // namespace temblor
