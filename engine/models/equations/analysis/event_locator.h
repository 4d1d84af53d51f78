#pragma once

#include "engine/models/equations/analysis/subject.h"

namespace temblor::equations {

// Of all events and copies, in the last step.
double CountFirings(const Simulation& simulation);

// Splits a step where an event fires. At whole steps, two orbits that are close would fire at the
// same time, and the reset would hide that one of them was ahead.
class EventLocator {
 public:
  static constexpr int kBisections = 32;

  // Only for a subject that can_split_steps.
  EventLocator(Subject& subject, double dt)
      : subject_(subject), dt_(dt), before_(subject.Start(dt)) {}

  // Moves on by dt, and gives the count of firings.
  double Step(Simulation& simulation);
  // The steps that it has tried, which cost as much as those that it kept.
  int64_t trials() const { return trials_; }

 private:
  double Try(Simulation& simulation, double span);

  Subject& subject_;
  double dt_;
  Simulation before_;
  int64_t trials_ = 0;
};

}  // namespace temblor::equations
