#include "engine/models/equations/simulation.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/math/float_mode.h"

namespace temblor::equations {

Simulation::Simulation(const Plan& plan, const Parameters& parameters)
    : plan_(&plan),
      parameters_(&parameters),
      dt_(&parameters["dt"]),
      last_dt_(dt_->number),
      machine_(plan.program) {
  for (const Plan::Input& input : plan.inputs)
    std::ranges::fill(machine_[input.value], input.found.at_rest);
  Changed();
  Restart();
}

void Simulation::Changed() {
  for (const auto& [row, variable] : plan_->parameters) {
    const std::span<double> lanes = machine_[variable];
    for (size_t copy = 0; copy < lanes.size(); ++copy)
      lanes[copy] = parameters_->at(row).item(copy);
  }
  if (std::exchange(last_dt_, dt_->number) != dt_->number) {
    machine_[plan_->origin][0] = time();
    machine_[plan_->steps][0] = 0;
  }
  Edit().Run(plan_->program.on_parameters);
}

void Simulation::RewindTime() {
  for (const Variable& clock : {plan_->time, plan_->origin, plan_->steps}) machine_[clock][0] = 0;
}

void Simulation::Start(int copy) {
  const auto start = [&](const Plan::Restartable& each) {
    const double value = machine_.Get(each.start, copy);
    machine_[each.value][copy] = std::isfinite(value) ? value : 0;
  };
  for (const Plan::Restartable& state : plan_->states) start(state);
  for (const Plan::Event& event : plan_->events) {
    start(event.was_true);
    machine_[event.fired][copy] = 0;
  }
}

void Simulation::Restart() {
  RewindTime();
  Edit().Run(Plan::kStart);
  for (int copy = 0; copy < copies(); ++copy) Start(copy);
}

void Simulation::RestartFailed() {
  int first = 0;
  while (!failed(first)) ++first;
  // The largest is the likeliest cause.
  const auto size = [&](int state) {
    const double value = std::abs(this->state(state, first));
    return std::isnan(value) ? std::numeric_limits<double>::infinity() : value;
  };
  int worst = 0;
  for (int state = 1; state < std::ssize(plan_->states); ++state) {
    if (size(state) > size(worst)) worst = state;
  }
  last_failure_ = {worst, first, std::isfinite(size(worst))};

  const double failures = machine_.Get(plan_->any_failed);
  restarts_ += failures;
  // Otherwise what blows up with time would never sound again.
  if (failures == copies()) RewindTime();
  machine_.Run(Plan::kStart);
  for (int copy = first; copy < copies(); ++copy) {
    if (failed(copy)) Start(copy);
  }
}

double Simulation::helper(int helper, int copy) const {
  if (!std::exchange(shown_, true)) {
    const StandardFloatMode mode;
    machine_.Run(Plan::kShow);
  }
  return machine_.Get(plan_->helpers[helper], copy);
}

void Simulation::CarryOn(const Simulation& before) {
  std::map<string_view, Variable> known;
  for (const Kept& kept : before.plan_->kept) known.emplace(kept.name, kept.variable);
  std::set<std::optional<int>> new_voices;
  for (const Kept& kept : plan_->kept) {
    if (kept.voice && !known.contains(kept.name)) new_voices.insert(kept.voice);
  }
  for (const Kept& kept : plan_->kept) {
    const auto found = known.find(kept.name);
    if (found == known.end() || new_voices.contains(kept.voice)) continue;
    const std::span<const double> from = std::as_const(before.machine_)[found->second];
    const std::span<double> to = Edit()[kept.variable];
    for (size_t lane = 0; lane < std::min(from.size(), to.size()); ++lane)
      to[lane] = std::clamp(from[lane], kept.min, kept.max);
  }
  last_dt_ = before.last_dt_;
  restarts_ = before.restarts_;
  if (before.last_failure_.state < std::ssize(plan_->states) &&
      before.last_failure_.copy < copies())
    last_failure_ = before.last_failure_;
  Changed();
}

void Simulation::Transfer(StateArchive& archive) {
  for (const Kept& kept : plan_->kept) {
    std::span<double> lanes = Edit()[kept.variable];
    archive.Fields(lanes, kept.min, kept.max);
  }
  archive.Field(restarts_, 0);
  archive.Field(last_failure_.state, 0, std::max(0, static_cast<int>(plan_->states.size()) - 1));
  archive.Field(last_failure_.copy, 0, copies() - 1);
  archive.Field(last_failure_.finite);
}

}  // namespace temblor::equations
