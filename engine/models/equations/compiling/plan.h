// An instrument of equations, compiled: its program, and what its variables mean.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/expression/program.h"
#include "engine/models/equations/reading/system.h"

namespace temblor::equations {

using expression::Variable;

// A variable that is part of the state, with the range that it keeps to.
struct Kept {
  std::string name;  // The same after an edit, as long as it means the same.
  Variable variable;
  double min = std::numeric_limits<double>::lowest();
  double max = std::numeric_limits<double>::max();
  std::optional<int> voice;  // After an edit, a voice keeps all of its variables or none.
};

struct VoicePlan {
  struct Partial {
    Variable hz;
    Variable level;
    Variable decay_s;  // Of a bell.
  };

  // Gives the results below. A struck voice's runs after a step that struck, and any other's at the
  // end of each tick.
  int routine = 0;
  std::array<Variable, kVoiceKeys> keys;  // Those that the voice's player needs as they are.
  std::vector<Partial> partials;
  Variable level;
  Variable position;  // In turns.
  Variable sigma;
  Variable elevation;  // These three are only there if Plan::in_3d.
  Variable spread;
  Variable distance;
  Variable
      bad_key;  // One more than a VoiceKey that is not finite, or than kVoiceKeys for a partial.
  Variable any_bad;

  // Results of each step.
  Variable signal;
  bool signal_reads_others = false;  // Other copies' states.
  Variable struck;
  Variable any_struck;
};

struct Plan {
  // The first routines of the program. The voices' follow.
  enum Routine {
    kStart,  // Gives every `start`.
    kStep,
    kShow,  // Gives the helpers.
    kEndTick,
    kRoutines
  };

  struct Restartable {
    Variable value;
    Variable start;
  };
  struct Event {
    Restartable was_true;
    Variable fired;   // In the last step.
    Variable pulsed;  // In any step of this tick.
  };
  // Something that is read from the rest of the scene.
  struct Input {
    FoundSource found;
    Variable index;  // From 1.
    Variable value;
    Variable pending;              // Of a pulse: it has come since the last step.
    std::optional<Variable> seen;  // What was pending as the last step began.
  };

  std::shared_ptr<const System> system;
  expression::Program program;
  // Whether the voices say how high, wide and far they are. At revision 2, which had only rings,
  // that went into their σ and their level.
  bool in_3d = false;

  std::vector<std::pair<int, Variable>> parameters;  // By row.
  std::vector<Restartable> states;
  std::vector<Variable> helpers;
  std::vector<Event> events;
  std::vector<Input> inputs;
  std::vector<VoicePlan> voices;

  // The time is origin + steps·dt, which does not drift as a running sum would.
  Variable time;
  Variable origin;
  Variable steps;
  Variable draws;    // Steps ever taken, which chance goes by.
  Variable resting;  // For how many more ticks a copy that has started again is silent.
  Variable failed;   // In the last step, a state of the copy was past the limit or not a number.
  Variable any_failed;

  std::vector<Kept> kept;
  std::set<std::string> used;  // The keys of the names that some expression has.
};

// Finds every name, and refuses what is past the limits of size.
absl::StatusOr<std::shared_ptr<const Plan>> MakePlan(std::shared_ptr<const System> system,
                                                     std::span<const Parameter> parameters,
                                                     const SourceFinder& find_source, bool in_3d);

}  // namespace temblor::equations
