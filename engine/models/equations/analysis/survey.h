#pragma once

#include "engine/models/equations/analysis/behaviour.h"

namespace temblor::equations {

// How long a part of the analysis may run.
struct Effort {
  double ns = 0;                 // See Subject::step_ns.
  std::optional<int64_t> steps;  // Exactly this many, whatever they cost.
};

// One run from the start. The first half is the transient, and the second is measured.
struct Survey {
  struct Restart {
    int64_t step = 0;
    Simulation::Failure failure;
  };

  std::span<const Behaviour> states() const {
    return std::span(variables).first(after_transient.plan().states.size());
  }
  bool at_rest() const;
  // In steps: the median of the states' periods.
  std::optional<double> TypicalPeriod() const;

  double dt = 0;
  Simulation after_transient;
  int64_t transient_steps = 0;
  int64_t measured_steps = 0;
  std::vector<Behaviour> variables;  // The states, and then the helpers.
  std::vector<double> firings;       // By event, in the measured steps of all copies.
  double restarts = 0;               // In the whole run.
  std::optional<Restart> first_restart;
  bool keeps_restarting = false;
};

// Doubles the length of the run until every variable is known, or the effort is spent.
Survey TakeSurvey(Subject& subject, double dt, const Effort& effort);

}  // namespace temblor::equations
