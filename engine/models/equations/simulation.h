#pragma once

#include <optional>
#include <span>

#include "engine/expression/machine.h"
#include "engine/models/equations/compiling/plan.h"

namespace temblor::equations {

// The equations as they run, step by step and without their sound. Copies count from 0.
class Simulation {
 public:
  // A state that made its copy start again.
  struct Failure {
    int state = 0;
    int copy = 0;
    bool finite = false;  // It only passed the limit.
  };

  // At the start. `plan` and `parameters` must outlive this.
  Simulation(const Plan& plan, const Parameters& parameters);

  const Plan& plan() const { return *plan_; }
  int copies() const { return plan_->system->copies; }

  // Call after the parameters have changed.
  void Changed();

  // Takes one step. Tells whether any copy failed in it, and so has started again.
  bool Step() {
    machine_.Run(Plan::kStep);
    shown_ = false;
    if (machine_.Get(plan_->any_failed) == 0) return false;
    RestartFailed();
    return true;
  }
  bool failed(int copy) const { return machine_.Get(plan_->failed, copy) != 0; }
  const Failure& last_failure() const { return last_failure_; }
  double restarts() const { return restarts_; }

  // Every copy, and the time.
  void Restart();

  double time() const { return machine_.Get(plan_->time); }
  double state(int state, int copy) const { return machine_.Get(plan_->states[state].value, copy); }
  // Not always finite.
  double helper(int helper, int copy) const;

  // The machine, for a caller that may change its variables.
  expression::Machine& Edit() {
    shown_ = false;
    return machine_;
  }
  const expression::Machine& machine() const { return machine_; }

  void Transfer(StateArchive& archive);
  // Takes each variable whose name remains from before an edit, for the copies that remain.
  void CarryOn(const Simulation& before);

 private:
  void RestartFailed();
  void RewindTime();
  void Start(int copy);

  const Plan* plan_;
  const Parameters* parameters_;
  const Value* dt_;
  double last_dt_;
  double restarts_ = 0;
  Failure last_failure_;
  // The helpers are computed when one is asked for.
  mutable expression::Machine machine_;
  mutable bool shown_ = false;
};

}  // namespace temblor::equations
