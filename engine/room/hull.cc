#include "engine/room/hull.h"

#include <algorithm>
#include <cstdio>
#include <map>
#include <memory>
#include <numeric>

#include <libqhull_r/libqhull_r.h>

namespace temblor {
namespace {

// Between the normals of two triangles, in radians. Files hold positions to about seven digits, and
// the triangles of a dense dome magnify that a hundredfold.
constexpr double kCoplanar = 2e-4;

using Corners = std::array<int, 3>;

std::vector<Corners> QhullTriangles(std::span<const Point> points) {
  std::vector<coordT> coordinates;
  for (const Point& point : points)
    coordinates.insert(coordinates.end(), {point.x, point.y, point.z});
  // Qhull reports a flat input at length, on stderr unless it has somewhere else.
  std::array<char, 256> unread{};
  FILE* const messages = fmemopen(unread.data(), unread.size(), "w");
  const auto qh = std::make_unique<qhT>();
  qh_zero(qh.get(), messages);
  char options[] = "qhull Qt Pp";
  std::vector<Corners> triangles;
  if (qh_new_qhull(qh.get(), 3, static_cast<int>(points.size()), coordinates.data(), False, options,
                   nullptr, messages) == 0) {
    for (const facetT* facet = qh->facet_list; facet->next != nullptr; facet = facet->next) {
      Corners& corners = triangles.emplace_back();
      for (int k = 0; k < 3; ++k) {
        const auto* vertex = static_cast<const vertexT*>(SETelem_(facet->vertices, k));
        corners[k] = qh_pointid(qh.get(), vertex->point);
      }
    }
  }
  int long_allocations = 0;
  int long_bytes = 0;
  qh_freeqhull(qh.get(), False);
  qh_memfreeshort(qh.get(), &long_allocations, &long_bytes);
  if (messages != nullptr) std::fclose(messages);
  return triangles;
}

// Puts the corners anticlockwise, and gives the outward normal.
Point Orient(Corners& corners, std::span<const Point> points, Point inside) {
  std::ranges::sort(corners);
  const Point first = points[corners[0]];
  const Point normal = Unit(Cross(points[corners[1]] - first, points[corners[2]] - first));
  if (Dot(normal, first - inside) > 0) return normal;
  std::swap(corners[1], corners[2]);
  return -1 * normal;
}

}  // namespace

std::vector<int> Components(int count, std::span<const std::array<int, 2>> joined) {
  std::vector<int> lowest(count);
  std::iota(lowest.begin(), lowest.end(), 0);
  for (const auto& [a, b] : joined) {
    const int kept = std::min(lowest[a], lowest[b]);
    const int dropped = std::max(lowest[a], lowest[b]);
    if (kept != dropped) std::ranges::replace(lowest, dropped, kept);
  }
  return lowest;
}

std::vector<Face> ConvexHull(std::span<const Point> points) {
  if (points.size() < 4) return {};
  std::vector<Corners> triangles = QhullTriangles(points);
  const Point inside = (1.0 / static_cast<double>(points.size())) *
                       std::accumulate(points.begin(), points.end(), Point());
  std::vector<Point> normals;
  std::map<std::array<int, 2>, int> triangle_of_edge;
  for (Corners& corners : triangles) {
    const auto index = static_cast<int>(normals.size());
    normals.push_back(Orient(corners, points, inside));
    for (int k = 0; k < 3; ++k) triangle_of_edge[{corners[k], corners[(k + 1) % 3]}] = index;
  }
  std::vector<std::array<int, 2>> coplanar;
  for (const auto& [edge, triangle] : triangle_of_edge) {
    const auto across = triangle_of_edge.find({edge[1], edge[0]});
    if (across == triangle_of_edge.end()) return {};  // Too flat to have an inside.
    if ((normals[triangle] - normals[across->second]).distance() < kCoplanar)
      coplanar.push_back({triangle, across->second});
  }

  const std::vector<int> face_of = Components(static_cast<int>(triangles.size()), coplanar);
  std::vector<int> place(triangles.size(), -1);
  std::vector<Face> faces;
  for (const auto& [edge, triangle] : triangle_of_edge) {
    const int face = face_of[triangle];
    if (face == face_of[triangle_of_edge.at({edge[1], edge[0]})]) continue;
    if (place[face] < 0) {
      place[face] = static_cast<int>(faces.size());
      faces.push_back({.offset = Dot(normals[triangle], points[edge[0]])});
    }
    faces[place[face]].edges.push_back(edge);
  }
  return faces;
}

}  // namespace temblor
