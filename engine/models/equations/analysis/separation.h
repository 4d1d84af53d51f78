#pragma once

#include <vector>

#include "engine/models/equations/analysis/survey.h"

namespace temblor::equations {

// The small difference between an orbit and its neighbour. Each state counts by its own size, so
// that units do not matter.
class Separation {
 public:
  // In a direction that is random, but always the same.
  Separation(const System& system, const Survey& survey);

  // No state can change by a little.
  bool empty() const { return empty_; }
  // The factor by which it has grown since Apply.
  double Measure(const Simulation& orbit, const Simulation& neighbour);
  // Takes the direction that was last measured.
  void Turn() { direction_.swap(measured_); }
  // Sets the neighbour's states.
  void Apply(const Simulation& orbit, Simulation& neighbour) const;

 private:
  std::vector<double> units_;      // By state.
  std::vector<double> direction_;  // By state and copy. Its root mean square is 1.
  std::vector<double> measured_;
  bool empty_ = false;
};

}  // namespace temblor::equations
