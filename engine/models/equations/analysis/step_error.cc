#include "engine/models/equations/analysis/step_error.h"

#include <cmath>

namespace temblor::equations {
namespace {

constexpr int64_t kComparisons = 32;  // In one period.
constexpr int64_t kMostPeriods = 8;

// The fine orbit takes its maps from the coarse one, since they would go twice as fast.
bool StepBoth(Simulation& coarse, Simulation& fine) {
  const Plan& plan = coarse.plan();
  for (int half = 0; half < 2; ++half) {
    for (size_t k = 0; k < plan.states.size(); ++k) {
      if (plan.system->states[k].kind != State::Kind::kMap) continue;
      const Variable& state = plan.states[k].value;
      std::ranges::copy(coarse.machine()[state], fine.Edit()[state].begin());
    }
    if (fine.Step()) return false;
  }
  return !coarse.Step();
}

// `moved` is how far it went while the orbits were compared.
double ScaleOfError(const Behaviour& state, const Range& moved) {
  const double usual = state.oscillates()                         ? state.range.width()
                       : state.kind == Behaviour::Kind::kConstant ? state.whole_range.width()
                                                                  : 0;
  return std::max({usual, moved.width(), 1e-6 * moved.magnitude(), 1e-300});
}

double ErrorFrom(Subject& subject, const Survey& survey, const Simulation& from, int64_t steps) {
  Simulation coarse = subject.WithoutNoise(from, survey.dt);
  Simulation fine = subject.WithoutNoise(from, survey.dt / 2);
  const std::vector<State>& states = subject.system().states;
  const int copies = from.copies();
  std::vector<std::vector<double>> differences(states.size());
  std::vector<Range> moved(states.size());
  for (int64_t step = 1; step <= steps; ++step) {
    if (!StepBoth(coarse, fine)) return 1;
    if ((steps - step) % std::max<int64_t>(steps / kComparisons, 1) != 0) continue;
    for (int k = 0; k < std::ssize(states); ++k) {
      double& difference = differences[k].emplace_back();
      for (int copy = 0; copy < copies; ++copy) {
        difference += std::abs(coarse.state(k, copy) - fine.state(k, copy)) / copies;
        moved[k].Add(fine.state(k, copy));
        moved[k].Add(from.state(k, copy));
      }
    }
  }
  double error = 0;
  for (size_t k = 0; k < states.size(); ++k) {
    if (states[k].kind != State::Kind::kFlow) continue;
    // Around a reset, the two are a whole jump apart for a step.
    const double difference =
        subject.has_resets() ? Median(differences[k]) : std::ranges::max(differences[k]);
    error = std::max(error, difference / ScaleOfError(survey.variables[k], moved[k]));
  }
  return std::min(error, 1.0);
}

}  // namespace

double MeasureStepError(Subject& subject, const Survey& survey, double horizon, double ns) {
  const double affordable = std::max(ns / (4 * subject.step_ns()), 8.0);
  const double wanted = std::min(survey.TypicalPeriod().value_or(1000), horizon / survey.dt);
  const auto steps = static_cast<int64_t>(std::clamp(std::ceil(wanted), 8.0, affordable));
  const auto periods =
      std::clamp<int64_t>(static_cast<int64_t>(affordable) / steps, 1, kMostPeriods);

  // Any step is exact at a fixed point, so what does not oscillate is tried from its start.
  const bool oscillates = std::ranges::any_of(survey.states(), &Behaviour::oscillates);
  Simulation from = oscillates ? survey.after_transient : subject.Start(survey.dt);
  double error = 0;
  for (int64_t period = 0; period < periods; ++period) {
    error = std::max(error, ErrorFrom(subject, survey, from, steps));
    for (int64_t step = 0; step < steps && period + 1 < periods; ++step) from.Step();
  }
  return error;
}

}  // namespace temblor::equations
