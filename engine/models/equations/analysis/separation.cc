#include "engine/models/equations/analysis/separation.h"

#include <cmath>

#include "engine/math/random.h"

namespace temblor::equations {
namespace {

// Small enough to grow linearly, and far above rounding.
constexpr double kRelativeSeparation = 1e-8;

double SizeOf(const Behaviour& state) {
  // A phase acts through its sine, however far it has gone.
  if (state.kind == Behaviour::Kind::kGrowing) return 1e-3 * state.range.magnitude();
  const double size = state.kind == Behaviour::Kind::kConstant
                          ? state.whole_range.magnitude()
                          : std::max(state.range.width(), 1e-3 * state.range.magnitude());
  return size > 0 ? size : 1;
}

// A count or a switch has no neighbouring values, and may well be compared with ==.
bool IsDiscrete(const State& state, const Behaviour& behaviour) {
  if (state.kind == State::Kind::kFlow) return false;
  if (behaviour.kind == Behaviour::Kind::kConstant) return state.kind == State::Kind::kHeld;
  return behaviour.whole_numbers;
}

// Gives the root mean square that it had.
double Normalize(std::vector<double>& values) {
  double squares = 0;
  for (const double value : values) squares += value * value;
  const double size = std::sqrt(squares / values.size());
  const double factor = size > 0 ? 1 / size : 0;
  for (double& value : values) value *= factor;
  return size;
}

}  // namespace

Separation::Separation(const System& system, const Survey& survey) {
  Random random(1);
  for (size_t k = 0; k < system.states.size(); ++k) {
    units_.push_back(kRelativeSeparation * SizeOf(survey.variables[k]));
    const bool discrete = IsDiscrete(system.states[k], survey.variables[k]);
    for (int copy = 0; copy < system.copies; ++copy)
      direction_.push_back(discrete ? 0 : random.Between(-1, 1));
  }
  empty_ = Normalize(direction_) == 0;
  measured_.resize(direction_.size());
}

double Separation::Measure(const Simulation& orbit, const Simulation& neighbour) {
  auto to = measured_.begin();
  for (size_t k = 0; k < units_.size(); ++k) {
    const Variable& state = orbit.plan().states[k].value;
    const std::span<const double> here = orbit.machine()[state];
    const std::span<const double> there = neighbour.machine()[state];
    const double factor = 1 / units_[k];
    for (size_t copy = 0; copy < here.size(); ++copy) *to++ = (there[copy] - here[copy]) * factor;
  }
  return Normalize(measured_);
}

void Separation::Apply(const Simulation& orbit, Simulation& neighbour) const {
  auto from = direction_.begin();
  for (size_t k = 0; k < units_.size(); ++k) {
    const Variable& state = orbit.plan().states[k].value;
    const std::span<const double> here = orbit.machine()[state];
    const std::span<double> there = neighbour.Edit()[state];
    for (size_t copy = 0; copy < here.size(); ++copy)
      there[copy] = here[copy] + *from++ * units_[k];
  }
}

}  // namespace temblor::equations
