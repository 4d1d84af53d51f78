#include "engine/models/lattice/springs.h"

namespace temblor::lattice {
namespace {

// Of a spring of stiffness 1.
double StoredEnergy(double stretch, double cubic) {
  const double square = stretch * stretch;
  if (cubic * square <= kMaxHardening) return square * (0.5 + 0.25 * cubic * square);
  return 0.5 * (1 + kMaxHardening) * square - 0.25 * kMaxHardening * kMaxHardening / cubic;
}

}  // namespace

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

double Springs::Energy(const Field& u, int particle) const {
  double energy = anchors[particle] * StoredEnergy(u[particle], cubic);
  for (const auto& [stride, stiffness] : links) {
    for (const int from : {particle - stride, particle}) {
      energy += 0.5 * stiffness[from] * StoredEnergy(u[from + stride] - u[from], cubic);
    }
  }
  return energy;
}

}  // namespace temblor::lattice
