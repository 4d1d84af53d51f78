#pragma once

#include <vector>

#include "engine/models/equations/analysis/subject.h"
#include "engine/models/equations/analysis/track.h"

namespace temblor::equations {

// What the variables do in a run of steps.
struct Window {
  struct Tally {
    // Of the finite values of all copies.
    Range range;
    double sum = 0;
    int64_t not_finite = 0;
    bool whole_numbers = true;
    std::vector<Track> tracks;  // Of copies that are evenly spread, if there are too many for all.
  };

  // Empty, and without levels at which to count cycles.
  explicit Window(const Plan& plan);
  // Empty, and with levels that suit what this one has seen.
  Window Successor() const;

  // Call once.
  void Observe(Simulation& simulation, int64_t length);
  // Of a step and its observation.
  double StepNs(const Subject& subject) const;

  int64_t steps = 0;
  std::vector<Tally> variables;  // The states, and then the helpers.
  std::vector<double> firings;   // By event, in all copies.
  double restarts = 0;
  std::optional<int64_t> first_restart;  // After how many steps.
  Simulation::Failure first_failure;
};

}  // namespace temblor::equations
