#pragma once

#include <algorithm>

#include "engine/core/state_archive.h"

namespace temblor::scratch {

// The logistic map, kept just above 0: from there it would never return, whatever λ did next.
inline double Logistic(double lambda, double x) {
  return std::clamp(4 * lambda * x * (1 - x), 1e-12, 1.0);
}

// Miki's generator. It slips up to the next logistic value in one step, and sticks on the way down.
class StickSlip {
 public:
  // No fall is longer, so this speed gives the plain logistic map.
  static constexpr double kFreeFall = 1;

  explicit StickSlip(double x0) : x_(x0), goal_(x0) {}

  double x() const { return x_; }
  // The logistic value that x has reached, or is falling to.
  double goal() const { return goal_; }
  bool arrived() const { return x_ == goal_; }

  void Step(double lambda, double dx) {
    if (arrived()) goal_ = Logistic(lambda, x_);
    x_ = std::max(x_ - dx, goal_);
  }

  void Transfer(StateArchive& archive) {
    archive.Field(x_, 0, 1);
    archive.Field(goal_, 0, 1);
  }

 private:
  double x_;
  double goal_;
};

}  // namespace temblor::scratch
