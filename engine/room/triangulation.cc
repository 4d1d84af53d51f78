#include "engine/room/triangulation.h"

#include <algorithm>
#include <set>

#include "engine/room/hull.h"

namespace temblor {
namespace {

using Vertex = Triangulation::Vertex;

// All in degrees, and a little off the round numbers at which people put speakers.
constexpr double kSameDirection = 0.11;
constexpr double kOpenSide = 178.9;
constexpr double kNearPole = 80.1;  // Past this elevation, a speaker's angle says little.

// Speakers in one direction are one vertex.
std::vector<Vertex> RealVertices(const Layout& layout) {
  std::vector<std::pair<Point, int>> speakers;
  for (int index = 0; index < std::ssize(layout); ++index) {
    if (layout[index].panned()) speakers.emplace_back(Unit(layout[index].position), index);
  }
  std::ranges::sort(speakers);
  const double least_cosine = portable::CosPi(kSameDirection / 180);
  std::vector<std::array<int, 2>> together;
  for (int a = 0; a < std::ssize(speakers); ++a) {
    for (int b = 0; b < a; ++b) {
      if (Dot(speakers[a].first, speakers[b].first) > least_cosine) together.push_back({a, b});
    }
  }
  const std::vector<int> first_of = Components(static_cast<int>(speakers.size()), together);
  std::vector<Vertex> vertices(speakers.size());
  for (size_t i = 0; i < speakers.size(); ++i) {
    Vertex& vertex = vertices[first_of[i]];
    vertex.direction = vertex.direction + speakers[i].first;
    vertex.speakers.push_back({speakers[i].second});
  }
  std::erase_if(vertices, [](const Vertex& vertex) { return vertex.speakers.empty(); });
  for (Vertex& vertex : vertices) {
    vertex.direction = Unit(vertex.direction);
    for (SpeakerGain& each : vertex.speakers)
      each.gain = 1 / std::sqrt(static_cast<float>(vertex.speakers.size()));
  }
  return vertices;
}

// Adds a virtual speaker, unless there is one within this many degrees.
void AddUnlessNear(Point direction, double degrees, std::vector<Vertex>& vertices) {
  const double cosine = portable::CosPi(degrees / 180);
  const auto near = [&](const Vertex& vertex) { return Dot(vertex.direction, direction) > cosine; };
  if (std::ranges::none_of(vertices, near)) vertices.push_back({direction});
}

void AddPoles(double unless_within, std::vector<Vertex>& vertices) {
  for (const double z : {1, -1}) AddUnlessNear({0, 0, z}, unless_within, vertices);
}

// None, unless the listener is well inside them.
std::vector<Face> EnclosingFaces(const std::vector<Vertex>& vertices) {
  constexpr double kLeastOffset = 1e-3;
  std::vector<Point> points;
  points.reserve(vertices.size());
  for (const Vertex& vertex : vertices) points.push_back(vertex.direction);
  std::vector<Face> faces = ConvexHull(points);
  if (std::ranges::any_of(faces, [](const Face& face) { return face.offset < kLeastOffset; }))
    faces.clear();
  return faces;
}

// Adds as few virtual speakers as will enclose the listener.
std::vector<Face> Enclose(Triangulation& mesh) {
  // A ring that is level to within 10° may happen to enclose the listener, but its flat triangles
  // would send a voice on the horizon to the far side of the room.
  AddPoles(80.5, mesh.vertices);
  std::vector<Face> faces = EnclosingFaces(mesh.vertices);
  if (!faces.empty()) return faces;

  AddPoles(45.5, mesh.vertices);
  for (const AngleGap& gap : OpenSides(mesh)) {
    const int pieces = gap.width < 2 * kOpenSide ? 2 : 4;
    for (int k = 1; k < pieces; ++k)
      mesh.vertices.push_back({Point::At(gap.from + gap.width * k / pieces, 0)});
  }
  faces = EnclosingFaces(mesh.vertices);
  if (!faces.empty()) return faces;

  // With something near each end of each axis, it is certain.
  AddPoles(10.5, mesh.vertices);
  for (const double angle : {0, 180, 90, -90})
    AddUnlessNear(Point::At(angle, 0), 10.5, mesh.vertices);
  return EnclosingFaces(mesh.vertices);
}

// A virtual speaker's n real neighbours each play it at 1/√n. One that has none takes those of its
// neighbours.
void ShareVirtualSpeakers(const std::vector<std::set<int>>& neighbours, Triangulation& mesh) {
  const auto has_real = [&](const std::set<int>& some) {
    return *some.begin() < mesh.real_vertices;
  };
  for (size_t index = mesh.real_vertices; index < mesh.vertices.size(); ++index) {
    std::set<int> reached = neighbours[index];
    if (reached.empty()) continue;  // It is no corner of any face.
    while (!has_real(reached)) {
      for (const int other : std::set<int>(reached))
        reached.insert(neighbours[other].begin(), neighbours[other].end());
    }
    reached.erase(reached.lower_bound(mesh.real_vertices), reached.end());
    const float share = 1 / std::sqrt(static_cast<float>(reached.size()));
    for (const int real : reached) {
      for (const SpeakerGain& each : mesh.vertices[real].speakers)
        mesh.vertices[index].speakers.push_back({each.speaker, share * each.gain});
    }
  }
}

}  // namespace

std::vector<AngleGap> OpenSides(const Triangulation& triangulation) {
  std::vector<double> angles;
  for (int index = 0; index < triangulation.real_vertices; ++index) {
    const Point direction = triangulation.vertices[index].direction;
    if (std::abs(direction.elevation()) < kNearPole) angles.push_back(direction.angle());
  }
  if (angles.empty()) return {{0, 360}};
  std::ranges::sort(angles);
  angles.push_back(angles.front() + 360);
  std::vector<AngleGap> gaps;
  for (size_t i = 1; i < angles.size(); ++i) {
    const double width = angles[i] - angles[i - 1];
    if (width > kOpenSide) gaps.push_back({angles[i - 1], width});
  }
  return gaps;
}

Triangulation Triangulate(const Layout& layout) {
  Triangulation mesh{.vertices = RealVertices(layout)};
  mesh.real_vertices = static_cast<int>(mesh.vertices.size());
  const std::vector<Face> faces = Enclose(mesh);

  std::vector<std::set<int>> neighbours(mesh.vertices.size());
  for (const Face& face : faces) {
    std::set<int> corners;
    Point centre;
    for (const auto& [from, to] : face.edges) {
      neighbours[from].insert(to);
      corners.insert(from);
      centre = centre + mesh.vertices[from].direction;
    }
    if (corners.size() == 3) {
      const auto [first, second] = face.edges[0];
      corners.erase(first);
      corners.erase(second);
      mesh.triangles.push_back({first, second, *corners.begin()});
      continue;
    }
    for (const auto& [from, to] : face.edges)
      mesh.triangles.push_back({from, to, static_cast<int>(mesh.vertices.size())});
    mesh.vertices.push_back({Unit(centre)});
    neighbours.push_back(std::move(corners));
  }
  ShareVirtualSpeakers(neighbours, mesh);
  return mesh;
}

}  // namespace temblor
