#include "engine/room/vbap.h"

#include <algorithm>
#include <map>

namespace temblor {
namespace {

double MeanSpacing(const Triangulation& mesh) {
  double sum = 0;
  for (int a = 0; a < mesh.real_vertices; ++a) {
    double nearest = 2;
    for (int b = 0; b < mesh.real_vertices; ++b) {
      if (a != b)
        nearest =
            std::min(nearest, (mesh.vertices[a].direction - mesh.vertices[b].direction).distance());
    }
    sum += nearest;
  }
  return sum / mesh.real_vertices / portable::kPi;  // A chord is near enough to its arc.
}

}  // namespace

absl::StatusOr<Vbap> Vbap::Create(const Layout& layout) {
  Vbap vbap;
  vbap.mesh_ = Triangulate(layout);
  const Triangulation& mesh = vbap.mesh_;
  if (mesh.triangles.empty())
    return Invalid("VBAP finds no triangles among these speakers; try panning = \"dbap\"");
  for (int speaker = 0; speaker < std::ssize(layout); ++speaker) {
    if (layout[speaker].panned())
      vbap.directions_.emplace_back(speaker, Unit(layout[speaker].position));
  }
  vbap.spacing_ = MeanSpacing(mesh);

  std::map<std::array<int, 2>, int> triangle_of_edge;
  for (int index = 0; index < std::ssize(mesh.triangles); ++index) {
    const std::array<int, 3>& corners = mesh.triangles[index];
    for (int k = 0; k < 3; ++k) triangle_of_edge[{corners[k], corners[(k + 1) % 3]}] = index;
  }
  for (const std::array<int, 3>& corners : mesh.triangles) {
    Triangle& triangle = vbap.triangles_.emplace_back();
    std::map<int, std::array<float, 3>> shares;
    for (int k = 0; k < 3; ++k) {
      const int next = corners[(k + 1) % 3];
      const int last = corners[(k + 2) % 3];
      const Point normal = Cross(mesh.vertices[next].direction, mesh.vertices[last].direction);
      triangle.inverse[k] = (1 / Dot(normal, mesh.vertices[corners[k]].direction)) * normal;
      triangle.across[k] = triangle_of_edge[{last, next}];
      for (const SpeakerGain& each : mesh.vertices[corners[k]].speakers)
        shares[each.speaker][k] = each.gain;
    }
    for (const auto& [speaker, of_corners] : shares) {
      triangle.players.push_back({speaker, of_corners});
      for (int k = 0; k < 3; ++k) {
        triangle.sums[k] += of_corners[k];
        triangle.overlap[k] += 2 * of_corners[(k + 1) % 3] * of_corners[(k + 2) % 3];
      }
    }
  }
  const auto middle = [](int cell) { return (cell % kCellsAcross + 0.5) * 2 / kCellsAcross - 1; };
  for (int cell = 0; cell < kCellsAcross * kCellsAcross * kCellsAcross; ++cell) {
    const Point point{middle(cell), middle(cell / kCellsAcross),
                      middle(cell / kCellsAcross / kCellsAcross)};
    vbap.starts_.push_back(vbap.Walk(point, 0));
  }
  return vbap;
}

inline Vbap::Weights Vbap::WeightsIn(int triangle, Point direction) const {
  const std::array<Point, 3>& rows = triangles_[triangle].inverse;
  return {Dot(rows[0], direction), Dot(rows[1], direction), Dot(rows[2], direction)};
}

// From triangle to triangle, towards the direction.
int Vbap::Walk(Point direction, int start) const {
  constexpr int kLongestWalk = 32;
  for (int step = 0, at = start; step < kLongestWalk; ++step) {
    const Weights weights = WeightsIn(at, direction);
    const auto* const least = std::ranges::min_element(weights);
    if (*least >= -1e-15) return at;
    at = triangles_[at].across[least - weights.begin()];
  }
  // A walk can go round in a circle among thin triangles.
  int best = 0;
  for (int at = 1; at < std::ssize(triangles_); ++at) {
    if (std::ranges::min(WeightsIn(at, direction)) > std::ranges::min(WeightsIn(best, direction)))
      best = at;
  }
  return best;
}

int Vbap::Find(Point direction) const {
  const auto cell = [](double coordinate) {
    return std::clamp(static_cast<int>((coordinate + 1) * (kCellsAcross / 2.0)), 0,
                      kCellsAcross - 1);
  };
  return Walk(direction,
              starts_[cell(direction.x) +
                      kCellsAcross * (cell(direction.y) + kCellsAcross * cell(direction.z))]);
}

}  // namespace temblor
