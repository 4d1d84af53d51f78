#include "audio-node/time/lower_envelope_fit.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "audio-node/time/slope_uncertainty.h"

namespace temblor::node {
namespace {

using Point = LowerEnvelopeFit::Point;

bool BendsUpwards(Point a, Point b, Point c) {
  return (b.y - a.y) * (c.x - b.x) < (c.y - b.y) * (b.x - a.x);
}

// The slope of the lower convex hull under the points' centre, which is that of the line that lies
// closest to them in sum.
double HullSlope(const std::deque<Point>& points) {
  std::vector<Point> hull;
  double middle = 0;
  for (const Point point : points) {
    middle += point.x / points.size();
    while (hull.size() >= 2 && !BendsUpwards(hull[hull.size() - 2], hull.back(), point)) {
      hull.pop_back();
    }
    hull.push_back(point);
  }
  const auto right =
      std::find_if(hull.begin() + 1, hull.end() - 1, [&](Point p) { return p.x > middle; });
  const auto left = right - 1;
  return (right->y - left->y) / (right->x - left->x);
}

}  // namespace

void LowerEnvelopeFit::Add(Point point) {
  points_.push_back(point);
  while (span() > memory_) points_.pop_front();
}

void LowerEnvelopeFit::KeepLatest(size_t count) {
  if (count < points_.size()) points_.erase(points_.begin(), points_.end() - count);
}

void LowerEnvelopeFit::Fit() {
  settled_ = false;
  if (span() < 1e-6) return AnchorAtLowestPoint(expected_slope_);
  const double measured = std::clamp(HullSlope(points_), -kSteepestSlope, kSteepestSlope);
  AnchorAtLowestPoint(measured);
  uncertainty_ = 2 * SpacingOfLowest();

  const SlopeUncertainty slope_uncertainty(uncertainty_, span());
  AnchorAtLowestPoint(std::lerp(expected_slope_, measured, slope_uncertainty.weight()));
  settled_ = slope_uncertainty.settled();
  if (settled_) expected_slope_ = slope_;
}

void LowerEnvelopeFit::AnchorAtLowestPoint(double slope) {
  slope_ = slope;
  anchor_ = points_.back();
  for (const Point point : points_) {
    if (HeightOf(point) < 0) anchor_ = point;
  }
}

// The lowest point is about as far above the truth as the next ones are above each other.
double LowerEnvelopeFit::SpacingOfLowest() const {
  std::vector<double> heights;
  heights.reserve(points_.size());
  for (const Point point : points_) heights.push_back(HeightOf(point));
  const size_t rank = std::min<size_t>(8, heights.size() / 2);
  std::partial_sort(heights.begin(), heights.begin() + rank + 1, heights.end());
  return heights[rank] / rank;
}

}  // namespace temblor::node
