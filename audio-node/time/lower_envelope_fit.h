#pragma once

#include <deque>

#include "audio-node/time/seconds.h"

namespace temblor::node {

// Compares two clocks through readings that can be late but never early, as those that wait for a
// network or a scheduler are. The truth is then their lower envelope, a line which the quickest
// few decide and no amount of delay in the others can move. Both axes are in seconds.
class LowerEnvelopeFit {
 public:
  struct Point {
    double x = 0;
    double y = 0;
  };

  // Remembers points for this long.
  explicit LowerEnvelopeFit(Seconds memory) : memory_(memory.count()) {}

  // In order of x.
  void Add(Point point);
  void KeepLatest(size_t count);
  // Brings the line up to date. There must be a point.
  void Fit();

  double At(double x) const { return anchor_.y + slope_ * (x - anchor_.x); }
  double HeightOf(Point point) const { return point.y - At(point.x); }
  double slope() const { return slope_; }
  // About how far the line may be from the truth at the latest point.
  double uncertainty() const { return uncertainty_; }
  // Whether the slope is good to about ten parts per million.
  bool settled() const { return settled_; }

  const std::deque<Point>& points() const { return points_; }

 private:
  double span() const { return points_.back().x - points_.front().x; }
  void AnchorAtLowestPoint(double slope);
  double SpacingOfLowest() const;

  double memory_;
  std::deque<Point> points_;
  Point anchor_;
  double slope_ = 0;
  double expected_slope_ = 0;  // From before the points at hand.
  double uncertainty_ = 0;
  bool settled_ = false;
};

}  // namespace temblor::node
