#pragma once

#include "engine/models/equations/simulation.h"

namespace temblor::equations {

// The instrument under analysis, with parameters of its own so that dt can be varied. Its
// simulations point to it, so it stays where it is.
class Subject {
 public:
  // `plan` must outlive this.
  Subject(const Plan& plan, Parameters parameters);
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;

  const Plan& plan() const { return plan_; }
  const System& system() const { return *plan_.system; }

  Simulation Start(double dt) { return Start(plan_, dt); }
  // The same state, going on with this dt and without noise.
  Simulation WithoutNoise(const Simulation& simulation, double dt);
  void SetDt(Simulation& simulation, double dt);

  // By estimate, since the engine has no clock. So the answer is the same on every computer.
  double step_ns() const { return plan_.program.routines[Plan::kStep].cost_ns + 10; }
  double state_count() const { return static_cast<double>(plan_.states.size()) * system().copies; }

  bool has_flows() const { return Has(State::Kind::kFlow); }
  bool has_noise() const { return has_noise_; }
  // Whether an event changes a state.
  bool has_resets() const;
  // Whether two parts of a step do what the whole does. Not so with what comes once in a step.
  bool can_split_steps() const { return can_split_steps_; }

 private:
  Simulation Start(const Plan& plan, double dt);
  bool Has(State::Kind kind) const;

  const Plan& plan_;
  const Plan noiseless_;
  Parameters parameters_;
  double& dt_;
  bool has_noise_;
  bool can_split_steps_;
};

}  // namespace temblor::equations
