#pragma once

#include <vector>

#include "engine/models/equations/compiling/lowering.h"

namespace temblor::equations {

// What the parts of MakePlan work on.
struct Planner {
  // A new variable that is part of the state.
  Variable Keep(std::string name, expression::Domain domain, double min, double max) {
    return plan.kept.emplace_back(Kept{std::move(name), graph.AddVariable(domain), min, max})
        .variable;
  }
  Variable KeepFlags(std::string name) { return Keep(std::move(name), graph.each_copy(), 0, 1); }

  // Whether a condition has just become true, which `was_true` remembers from step to step.
  // `settled` is the condition as the step leaves it, and `quiet` is that without any pulse: a
  // pulse is new each time, even in two steps running.
  void Remember(const Variable& was_true, Term settled, Term quiet) {
    graph.Assign(was_true, Select(settled, Truth(quiet), 0), routines[Plan::kStep]);
  }
  Term Rises(const Variable& was_true, Term condition) {
    return Select(graph.Read(was_true), 0, Truth(condition));
  }

  expression::Graph& graph;
  Plan& plan;
  Lowering& lowering;
  std::vector<Stores> routines;
};

// The moments at which voices listen.
struct VoiceContexts {
  Lowering::Context stepped;  // At the end of a step, in its routine.
  Lowering::Context quiet;    // The same without pulses.
  Lowering::Context shown;    // Between steps.
  Lowering::Context struck;   // Right after a step, with the pulses that it saw.
};

VoicePlan PlanVoice(const VoiceSpec& voice, int number, VoiceContexts& contexts, Planner& planner);

}  // namespace temblor::equations
