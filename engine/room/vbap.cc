#include "engine/room/vbap.h"

#include <algorithm>
#include <map>
#include <span>

namespace temblor {
namespace {

// Rounding leaves a voice that is in one speaker a hair inside a triangle. The other two corners
// would cost as much as if they could be heard.
constexpr double kLeastGain = 2e-6;

// Field by field: a pair that is built on the stack and then copied stalls the processor.
inline void Append(int speaker, float gain, std::vector<SpeakerGain>& gains) {
  SpeakerGain& added = gains.emplace_back();
  added.speaker = speaker;
  added.gain = gain;
}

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
    for (const auto& [speaker, of_corners] : shares)
      triangle.players.push_back({speaker, of_corners});
  }
  const auto middle = [](int cell) { return (cell % kCellsAcross + 0.5) * 2 / kCellsAcross - 1; };
  for (int cell = 0; cell < kCellsAcross * kCellsAcross * kCellsAcross; ++cell) {
    const Point point{middle(cell), middle(cell / kCellsAcross),
                      middle(cell / kCellsAcross / kCellsAcross)};
    vbap.starts_.push_back(vbap.Find(point, 0));
  }
  return vbap;
}

inline Vbap::Weights Vbap::WeightsIn(int triangle, Point direction) const {
  const std::array<Point, 3>& rows = triangles_[triangle].inverse;
  return {Dot(rows[0], direction), Dot(rows[1], direction), Dot(rows[2], direction)};
}

// Walks from triangle to triangle towards the direction.
int Vbap::Find(Point direction, int start) const {
  constexpr int kLongestWalk = 32;
  for (int step = 0, at = start; step < kLongestWalk; ++step) {
    const Weights weights = WeightsIn(at, direction);
    const auto* const least = std::ranges::min_element(weights);
    if (*least >= -1e-9) return at;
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

// The cap's edge is as soft as the speakers are far apart, so a spread voice moves as smoothly as a
// narrow one. A cap that is smaller than that only begins to be heard.
void Vbap::Widen(Point direction, double spread, size_t first,
                 std::vector<SpeakerGain>& gains) const {
  const size_t end = gains.size();
  float peak = 0;
  for (size_t i = first; i < end; ++i) peak = std::max(peak, gains[i].gain);
  const double radius = std::min(spread / 360, 1.0);
  const double outer = radius + spacing_;
  const double none = outer < 1 ? portable::CosPi(outer) : -outer;
  const double slope = 1 / (portable::CosPi(radius) - none);
  const double level = peak * std::min(1.0, radius / spacing_);
  size_t narrow = first;
  for (const auto& [speaker, towards] : directions_) {
    auto gain = static_cast<float>(level * std::min(1.0, (Dot(towards, direction) - none) * slope));
    if (narrow < end && gains[narrow].speaker == speaker)
      gain = std::max(gain, gains[narrow++].gain);
    if (gain > 0) Append(speaker, gain, gains);
  }
  gains.erase(gains.begin() + static_cast<ptrdiff_t>(first),
              gains.begin() + static_cast<ptrdiff_t>(end));
}

void Vbap::Pan(Point direction, double spread, std::vector<SpeakerGain>& gains) const {
  const auto cell = [](double coordinate) {
    return std::clamp(static_cast<int>((coordinate + 1) * (kCellsAcross / 2.0)), 0,
                      kCellsAcross - 1);
  };
  const int triangle = Find(
      direction, starts_[cell(direction.x) +
                         kCellsAcross * (cell(direction.y) + kCellsAcross * cell(direction.z))]);
  const Weights weights = WeightsIn(triangle, direction);
  const double least = kLeastGain * std::ranges::max(weights);
  const auto heard = [&](int k) { return weights[k] < least ? 0 : static_cast<float>(weights[k]); };
  const float a = heard(0), b = heard(1), c = heard(2);

  const size_t first = gains.size();
  for (const auto& [speaker, shares] : triangles_[triangle].players) {
    const float gain = a * shares[0] + b * shares[1] + c * shares[2];
    if (gain > 0) Append(speaker, gain, gains);
  }
  if (spread > 0) Widen(direction, spread, first, gains);
  const std::span<SpeakerGain> own = std::span(gains).subspan(first);
  float power = 0;
  for (const SpeakerGain& each : own) power += each.gain * each.gain;
  const float scale = 1 / std::sqrt(power);
  for (SpeakerGain& each : own) each.gain *= scale;
}

}  // namespace temblor
