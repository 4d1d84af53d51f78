#include "engine/models/equations/analysis/subject.h"

#include <algorithm>

namespace temblor::equations {
namespace {

// The keys of all that the states depend on, through helpers and functions too.
std::set<std::string> KeysBehindStates(const System& system) {
  std::vector<const Expression*> pending;
  for (const State& state : system.states) pending.push_back(&state.rule);
  for (const EventRule& event : system.events) {
    if (!event.assignments.empty()) pending.push_back(&event.condition);
    for (const auto& [state, value] : event.assignments) pending.push_back(&value);
  }
  std::set<std::string> keys;
  while (!pending.empty()) {
    const Expression& next = *pending.back();
    pending.pop_back();
    for (const Expression& operand : next.operands) pending.push_back(&operand);
    if (next.kind == Expression::Kind::kNumber || !keys.insert(next.name.key).second) continue;
    const Symbol* symbol = system.Find(next.name.key);
    if (symbol != nullptr && symbol->kind == Symbol::Kind::kHelper)
      pending.push_back(&system.helpers[symbol->index].value);
    if (const auto own = system.functions.find(next.name.key); own != system.functions.end())
      pending.push_back(&own->second.value);
  }
  return keys;
}

// Every draw of a step gives a quarter, which makes noise() 0. random() is drawn only once, in
// another routine, and so stays.
Plan Silenced(Plan plan) {
  expression::Program& program = plan.program;
  const uint32_t quarters = expression::PaddedLanes(static_cast<uint32_t>(program.memory));
  program.data.push_back({quarters, std::vector(expression::kTileLanes, 0.25)});
  program.memory = quarters + expression::kTileLanes;
  for (expression::Pass& pass : program.routines[Plan::kStep].passes) {
    for (expression::Instruction& instruction : pass.instructions) {
      if (instruction.op != expression::Op::kRandom) continue;
      instruction = {.op = expression::Op::kCopy,
                     .moving = static_cast<uint16_t>(instruction.moving & 1),
                     .at = {instruction.at[0], quarters, quarters, quarters}};
    }
  }
  return plan;
}

}  // namespace

Subject::Subject(const Plan& plan, Parameters parameters)
    : plan_(plan),
      noiseless_(Silenced(plan)),
      parameters_(std::move(parameters)),
      dt_(parameters_.at(parameters_.RowOf("dt")).number) {
  const std::set<std::string> keys = KeysBehindStates(system());
  const auto is_read = [&](const EventRule& event) { return keys.contains(event.name.key); };
  has_noise_ = keys.contains("noise") || keys.contains("uniform");
  can_split_steps_ = !has_noise_ && !keys.contains("dt") && has_flows() &&
                     !Has(State::Kind::kMap) && std::ranges::none_of(system().events, is_read);
}

Simulation Subject::Start(const Plan& plan, double dt) {
  dt_ = dt;
  return {plan, parameters_};
}

Simulation Subject::WithoutNoise(const Simulation& simulation, double dt) {
  Simulation quiet = Start(noiseless_, dt);
  expression::Machine& machine = quiet.Edit();
  for (const Kept& kept : plan_.kept)
    std::ranges::copy(simulation.machine()[kept.variable], machine[kept.variable].begin());
  machine[plan_.origin][0] = simulation.time();
  machine[plan_.steps][0] = 0;
  return quiet;
}

void Subject::SetDt(Simulation& simulation, double dt) {
  dt_ = dt;
  simulation.Changed();
}

bool Subject::has_resets() const {
  return std::ranges::any_of(system().events,
                             [](const EventRule& event) { return !event.assignments.empty(); });
}

bool Subject::Has(State::Kind kind) const {
  return std::ranges::count(system().states, kind, &State::kind) > 0;
}

}  // namespace temblor::equations
