#include "engine/models/equations/compiling/plan.h"

#include "engine/expression/compile.h"
#include "engine/models/equations/compiling/integrators.h"
#include "engine/models/equations/compiling/planner.h"

namespace temblor::equations {
namespace {

constexpr size_t kMaxMemoryBytes = 256 << 20;
constexpr double kAnyNumber = std::numeric_limits<double>::max();

Term Condition(const EventRule& event, Lowering::Context& context, Planner& planner) {
  return planner.lowering.Lower(event.condition, event.name.key, context);
}

void AddVariables(Planner& planner) {
  Plan& plan = planner.plan;
  const expression::Domain each_copy = planner.graph.each_copy();
  for (const auto& [name, clock] : {std::pair("time", &plan.time),
                                    {"origin", &plan.origin},
                                    {"steps", &plan.steps},
                                    {"draws", &plan.draws}})
    *clock = planner.Keep(name, expression::Domain::kUniform, 0, 1e30);
  plan.resting = planner.Keep("resting", each_copy, 0, 1000);
  for (const State& state : plan.system->states)
    plan.states.push_back(
        {planner.Keep("state " + state.name.key, each_copy, -kAnyNumber, kAnyNumber)});
  for (const EventRule& event : plan.system->events) {
    const std::string& key = event.name.key;
    plan.events.push_back({{planner.KeepFlags("was true " + key)},
                           planner.KeepFlags("fired " + key),
                           planner.KeepFlags("pulsed " + key)});
  }
}

// As the variables have it: within a step, or between steps.
Moment Stored(Moment::Pulses pulses, Planner& planner) {
  expression::Graph& graph = planner.graph;
  const Plan& plan = planner.plan;
  Moment moment{.time = graph.Read(plan.time), .draws = graph.Read(plan.draws), .pulses = pulses};
  for (const Plan::Restartable& state : plan.states)
    moment.states.push_back(graph.Read(state.value));
  for (const Plan::Event& event : plan.events)
    moment.events.push_back(
        graph.Read(pulses == Moment::Pulses::kOfTick ? event.pulsed : event.fired));
  return moment;
}

Moment WithoutPulses(Moment moment) {
  moment.pulses = Moment::Pulses::kNone;
  return moment;
}

void PlanStart(Planner& planner) {
  Plan& plan = planner.plan;
  const System& system = *plan.system;
  Moment moment = Stored(Moment::Pulses::kNone, planner);
  moment.states.clear();
  Lowering::Context context(moment);
  Stores& stores = planner.routines[Plan::kStart];
  for (size_t k = 0; k < plan.states.size(); ++k) {
    const Term start = planner.lowering.Value(*system.Find(system.states[k].name.key), context);
    plan.states[k].start = planner.graph.Result(start, stores);
  }
  for (size_t k = 0; k < plan.events.size(); ++k) {
    plan.events[k].was_true.start =
        planner.graph.Result(Truth(Condition(system.events[k], context, planner)), stores);
  }
}

// Every condition and every assignment reads the values from before any assignment.
Moment ApplyEvents(const Moment& before, Planner& planner) {
  const Plan& plan = planner.plan;
  Lowering::Context context(before);
  Moment after = before;
  for (size_t k = 0; k < plan.events.size(); ++k) {
    const EventRule& rule = plan.system->events[k];
    const Term fired =
        planner.Rises(plan.events[k].was_true.value, Condition(rule, context, planner));
    for (const auto& [state, value] : rule.assignments) {
      const std::string site = rule.name.key + " " + plan.system->states[state].name.key;
      after.states[state] =
          Select(fired, planner.lowering.Lower(value, site, context), after.states[state]);
    }
    after.events[k] = fired;
  }
  return after;
}

// Gives the moment at which the step ends.
Moment PlanStep(Planner& planner) {
  expression::Graph& graph = planner.graph;
  Plan& plan = planner.plan;
  Stores& stores = planner.routines[Plan::kStep];
  const Moment before = Stored(Moment::Pulses::kSinceStep, planner);

  Moment moved = before;
  moved.states = Integrate(*plan.system, before, planner.lowering);
  for (Term& state : moved.states) state = Apply(expression::Op::kFlush, {state});
  const Term steps = graph.Read(plan.steps) + 1;
  moved.time = MultiplyAdd(steps, planner.lowering.BuiltInParameter("dt"), graph.Read(plan.origin));
  moved.draws = before.draws + 1;
  graph.Assign(plan.steps, steps, stores);
  graph.Assign(plan.time, moved.time, stores);
  graph.Assign(plan.draws, moved.draws, stores);

  Moment after = ApplyEvents(moved, planner);
  moved.states = after.states;
  Lowering::Context settled(moved);
  Lowering::Context quiet(WithoutPulses(moved));
  for (size_t k = 0; k < plan.events.size(); ++k) {
    const Plan::Event& event = plan.events[k];
    const EventRule& rule = plan.system->events[k];
    const Term holds = Condition(rule, settled, planner);
    planner.Remember(event.was_true.value, holds, Condition(rule, quiet, planner));
    graph.Assign(event.fired, after.events[k], stores);
    graph.Assign(event.pulsed, Select(after.events[k], 1, graph.Read(event.pulsed)), stores);
  }

  const Term limit = planner.lowering.BuiltInParameter("limit");
  Term failed = graph.Constant(0);
  for (size_t k = 0; k < plan.states.size(); ++k) {
    graph.Assign(plan.states[k].value, after.states[k], stores);
    failed = Apply(expression::Op::kExceeds, {after.states[k], limit, failed});
  }
  plan.failed = graph.Result(failed, stores);
  plan.any_failed = graph.copies() > 1 ? graph.Result(SumOfCopies(failed), stores) : plan.failed;
  return after;
}

void PlanHelpers(Lowering::Context& shown, Planner& planner) {
  const System& system = *planner.plan.system;
  for (const Helper& helper : system.helpers) {
    const Term value = planner.lowering.Value(*system.Find(helper.name.key), shown);
    planner.plan.helpers.push_back(planner.graph.Result(value, planner.routines[Plan::kShow]));
  }
  for (const auto& [key, function] : system.functions)
    planner.lowering.TryFunction(function, shown);
}

// Helpers show them, so they are part of the state.
void KeepInputs(Planner& planner) {
  Plan& plan = planner.plan;
  std::map<std::string, int> namesakes;
  for (const Plan::Input& input : plan.inputs) {
    // Several instruments, and items of each, may have an output of one name.
    const std::string& output = input.found.shape.name;
    const std::string name = absl::StrCat("input ", output, " ", namesakes[output]++);
    plan.kept.push_back({name, input.value});
    if (!input.found.shape.pulse) continue;
    plan.kept.push_back({"pending " + name, input.pending});
    Stores& step = planner.routines[Plan::kStep];
    if (input.seen) planner.graph.Assign(*input.seen, planner.graph.Read(input.pending), step);
    planner.graph.Assign(input.pending, 0, step);
  }
}

}  // namespace

absl::StatusOr<std::shared_ptr<const Plan>> MakePlan(std::shared_ptr<const System> system,
                                                     std::span<const Parameter> parameters,
                                                     const SourceFinder& find_source, bool in_3d) {
  const auto plan = std::make_shared<Plan>();
  plan->system = std::move(system);
  plan->in_3d = in_3d;
  expression::Graph graph(plan->system->copies);
  Lowering lowering(graph, *plan, parameters, find_source);
  Planner planner{graph, *plan, lowering, std::vector<Stores>(Plan::kRoutines)};

  AddVariables(planner);
  const Moment stepped = PlanStep(planner);
  VoiceContexts contexts{Lowering::Context(stepped), Lowering::Context(WithoutPulses(stepped)),
                         Lowering::Context(Stored(Moment::Pulses::kOfTick, planner)),
                         Lowering::Context(Stored(Moment::Pulses::kOfLastStep, planner))};
  PlanHelpers(contexts.shown, planner);
  PlanStart(planner);
  for (const VoiceSpec& voice : plan->system->voices)
    plan->voices.push_back(
        PlanVoice(voice, static_cast<int>(plan->voices.size()), contexts, planner));
  RETURN_IF_ERROR(lowering.status());
  KeepInputs(planner);
  if (!plan->voices.empty())
    graph.Assign(plan->resting, Max(graph.Read(plan->resting) - 1, 0),
                 planner.routines[Plan::kEndTick]);

  plan->program = Compile(graph, planner.routines);
  if (plan->program.memory * sizeof(double) <= kMaxMemoryBytes) return plan;
  return Invalid("copies: with this many, the equations would need more than ",
                 kMaxMemoryBytes >> 20, " MiB of memory");
}

}  // namespace temblor::equations
