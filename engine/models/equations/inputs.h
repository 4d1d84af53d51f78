#pragma once

#include <vector>

#include "engine/expression/machine.h"
#include "engine/models/equations/compiling/plan.h"

namespace temblor::equations {

// What equations read of the rest of the scene. It is held apart until their tick begins, so that
// others still find the last tick's helpers.
class Inputs {
 public:
  // `plan` must outlive this.
  explicit Inputs(const Plan& plan) : plan_(plan) {}

  void Sense(const Surroundings& surroundings, const expression::Machine& machine);
  void Deliver(expression::Machine& machine);

 private:
  const Plan& plan_;
  std::vector<double> sensed_;  // Every lane of each input in turn.
};

}  // namespace temblor::equations
