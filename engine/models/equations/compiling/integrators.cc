#include "engine/models/equations/compiling/integrators.h"

namespace temblor::equations {
namespace {

using Terms = std::vector<Term>;  // One for each state.

class Integrator {
 public:
  Integrator(const System& system, const Moment& now, Lowering& lowering)
      : system_(system), now_(now), lowering_(lowering), dt_(lowering.BuiltInParameter("dt")) {
    for (size_t k = 0; k < system.states.size(); ++k) {
      if (system.states[k].kind == State::Kind::kFlow) flows_.push_back(k);
    }
  }

  Terms Step() {
    Lowering::Context context(now_);
    const Terms slopes = Slopes(context);
    Terms next = system_.method == Method::kRungeKutta ? RungeKutta(slopes)
                 : system_.method == Method::kVerlet   ? Verlet(slopes)
                                                       : Along(slopes, dt_);
    for (size_t k = 0; k < next.size(); ++k) {
      if (system_.states[k].kind == State::Kind::kMap)
        next[k] = lowering_.Rule(system_.states[k], context);
    }
    return next;
  }

 private:
  Terms Slopes(Lowering::Context& context) {
    Terms slopes(now_.states.size());
    for (const size_t k : flows_) slopes[k] = lowering_.Rule(system_.states[k], context);
    return slopes;
  }

  Terms SlopesAt(Terms states, Term later) {
    Moment moment = now_;
    moment.states = std::move(states);
    moment.time = now_.time + later;
    Lowering::Context context(moment);
    return Slopes(context);
  }

  Terms Along(const Terms& slopes, Term span) const {
    Terms states = now_.states;
    for (const size_t k : flows_) states[k] = MultiplyAdd(span, slopes[k], states[k]);
    return states;
  }

  Terms RungeKutta(const Terms& first) {
    const Term half = dt_ * 0.5;
    const Terms second = SlopesAt(Along(first, half), half);
    const Terms third = SlopesAt(Along(second, half), half);
    Terms sum = SlopesAt(Along(third, dt_), dt_);
    for (const size_t k : flows_) sum[k] = MultiplyAdd(2, second[k] + third[k], first[k]) + sum[k];
    return Along(sum, dt_ / 6);
  }

  // Velocity Verlet. What is not a position goes by Heun's rule, which for a velocity is the same.
  Terms Verlet(const Terms& first) {
    const Term half = dt_ * 0.5;
    Terms midway = first;
    for (const size_t k : flows_) {
      if (const std::optional<int> velocity = system_.VelocityOf(system_.states[k]))
        midway[k] = MultiplyAdd(half, first[*velocity], first[k]);
    }
    Terms next = Along(midway, dt_);
    const Terms second = SlopesAt(next, dt_);
    for (const size_t k : flows_) {
      if (midway[k] == first[k]) next[k] = MultiplyAdd(half, first[k] + second[k], now_.states[k]);
    }
    return next;
  }

  const System& system_;
  const Moment& now_;
  Lowering& lowering_;
  const Term dt_;
  std::vector<size_t> flows_;
};

}  // namespace

std::vector<Term> Integrate(const System& system, const Moment& now, Lowering& lowering) {
  return Integrator(system, now, lowering).Step();
}

}  // namespace temblor::equations
