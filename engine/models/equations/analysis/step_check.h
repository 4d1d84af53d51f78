#pragma once

#include "engine/models/equations/analysis/lyapunov.h"

namespace temblor::equations {

// Whether dt is small enough.
struct StepCheck {
  enum class Verdict {
    kNotApplicable,  // There is no flow.
    kSmallEnough,
    kTooLarge,
    kNotTheCause,  // It blows up with much smaller steps too.
  };

  Verdict verdict = Verdict::kNotApplicable;
  std::optional<double> error;  // See MeasureStepError. None if it blows up.
  double tolerance = 0;
  std::optional<double> suggested_dt;  // None if no smaller one was found to be enough.
};

StepCheck CheckStep(Subject& subject, const Survey& survey, const std::optional<Exponent>& exponent,
                    double ns);

}  // namespace temblor::equations
