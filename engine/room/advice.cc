#include "engine/room/advice.h"

#include <algorithm>
#include <span>

#include <absl/strings/str_format.h>

namespace temblor {
namespace {

std::optional<std::string> WhatVbapMisses(const Layout& layout, const Triangulation& mesh) {
  constexpr double kMostDistanceRatio = 3;
  constexpr double kCeilingElevation = 20;
  constexpr int kFewSpeakers = 3;  // A pair, or left, centre and right, is what VBAP is for.
  for (const Triangulation::Vertex& vertex : std::span(mesh.vertices).first(mesh.real_vertices)) {
    if (vertex.speakers.size() < 2) continue;
    const auto [low, high] = std::minmax(layout[vertex.speakers[0].speaker].output,
                                         layout[vertex.speakers[1].speaker].output);
    return absl::StrCat("speakers ", low, " and ", high,
                        " are in one direction, so VBAP plays them alike");
  }
  double nearest = kFarthestSpeaker, farthest = 0, lowest = 90;
  for (const Speaker& speaker : layout) {
    if (!speaker.panned()) continue;
    nearest = std::min(nearest, speaker.position.distance());
    farthest = std::max(farthest, speaker.position.distance());
    lowest = std::min(lowest, speaker.position.elevation());
  }
  if (farthest > kMostDistanceRatio * nearest) {
    return absl::StrFormat(
        "the speakers are from %.3g to %.3g m away, and VBAP knows only their directions", nearest,
        farthest);
  }
  if (mesh.real_vertices <= kFewSpeakers) return std::nullopt;
  if (const std::vector<AngleGap> gaps = OpenSides(mesh); !gaps.empty()) {
    return absl::StrFormat(
        "no speaker stands in %.0f° of the horizon, so VBAP gives a voice there to those at its "
        "ends",
        gaps[0].width);
  }
  if (lowest > kCeilingElevation)
    return "all speakers are overhead, so VBAP blurs a voice at the height of the ears";
  return std::nullopt;
}

}  // namespace

std::optional<std::string> WhyDbapSuits(const Layout& layout, const Triangulation& triangulation) {
  const std::optional<std::string> reason = WhatVbapMisses(layout, triangulation);
  return reason ? std::optional(*reason + "; DBAP may suit better: panning = \"dbap\"") : reason;
}

std::optional<std::string> WhyNotRing(const Layout& layout) {
  double lowest = 90, highest = -90;
  for (const Speaker& speaker : layout) {
    if (!speaker.panned()) continue;
    lowest = std::min(lowest, speaker.position.elevation());
    highest = std::max(highest, speaker.position.elevation());
  }
  if (highest - lowest < 20) return std::nullopt;
  return "the ring law plays high and low speakers alike; panning = \"vbap\" uses their height";
}

std::optional<std::string> WhyNotFromListener(const Layout& layout) {
  constexpr size_t kFewest = 4;
  constexpr double kEarHeight = 1.6;
  std::vector<Point> points;
  for (const Speaker& speaker : layout) {
    if (speaker.panned() && speaker.measured) points.push_back(speaker.position);
  }
  if (points.size() < kFewest) return std::nullopt;
  const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
  const auto [back, front] = std::ranges::minmax(points, {}, &Point::y);
  if (left.x * right.x < 0 || back.y * front.y < 0 || left.x == right.x || back.y == front.y)
    return std::nullopt;
  const bool from_floor = std::ranges::min(points, {}, &Point::z).z > 0;
  return absl::StrFormat(
      "all speakers are in one quarter of the listener's horizon. If they were measured from a "
      "corner, say "
      "where the ears are, such as listener = [%.3g, %.3g, %.3g]",
      (left.x + right.x) / 2, (back.y + front.y) / 2, from_floor ? kEarHeight : 0);
}

std::optional<std::string> WhyNotMetres(const Layout& layout) {
  constexpr double kUnlikelyMetres = 80;
  const auto distance = [](const Speaker& speaker) { return speaker.position.distance(); };
  const Speaker farthest = std::ranges::max(layout, {}, distance);
  if (distance(farthest) < kUnlikelyMetres) return std::nullopt;
  return absl::StrFormat("speaker %d is %.0f m away; positions must be in metres", farthest.output,
                         distance(farthest));
}

}  // namespace temblor
