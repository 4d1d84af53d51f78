// What an instrument of equations does when it is left alone. docs/reference/equations.md gives the
// methods.
#pragma once

#include "engine/models/equations/analysis/step_check.h"

namespace temblor::equations {

struct Analysis {
  enum class Verdict { kChaotic, kRegular, kSettles, kBlowsUp };

  Verdict verdict = Verdict::kRegular;
  int64_t transient_steps = 0;
  int64_t measured_steps = 0;
  bool too_short = false;  // A longer run may well find something else.
  bool has_flows = false;
  bool has_noise = false;
  std::vector<Behaviour> variables;  // The states, and then the helpers.
  std::vector<double> firings;       // By event, in the measured steps of all copies.
  double restarts = 0;
  std::optional<Survey::Restart> first_restart;
  std::optional<Exponent> exponent;
  StepCheck step;
};

// The plan has a state. Without `steps`, the run is as long as it needs, within a few seconds.
Analysis Analyze(const Plan& plan, const Parameters& parameters, std::optional<int64_t> steps);

// The `in` of a route from it. None for what grows without bound, or never moves.
std::optional<Range> RangeToMap(const Behaviour& variable);

}  // namespace temblor::equations
