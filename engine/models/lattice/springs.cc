#include "engine/models/lattice/springs.h"

namespace temblor::lattice {

Springs::Springs(const Shape& shape, const Value& stiffness) : anchors(shape) {
  int first_gap = 0;
  for (int axis = 0; axis < kAxes; ++axis) {
    if (!shape.HasSprings(axis)) continue;
    Field& onward = links.emplace_back(Links{shape.stride(axis), Field(shape)}).stiffness;
    for (int particle = 0; particle < shape.count(); ++particle) {
      const int coordinate = shape.Coordinate(particle, axis);
      const double before = stiffness.item(first_gap + coordinate);
      const double after = stiffness.item(first_gap + coordinate + 1);
      if (coordinate == 0) anchors[particle] += before;
      (coordinate + 1 == shape.size[axis] ? anchors : onward)[particle] += after;
      stiffest = std::max({stiffest, before, after});
    }
    first_gap += shape.size[axis] + 1;
  }
}

}  // namespace temblor::lattice
