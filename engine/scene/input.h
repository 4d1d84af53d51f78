// What happens on a timeline. The sound is a pure function of the scene and the timed inputs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"
#include "engine/core/time.h"

namespace temblor {

// Something done to the engine from outside. It speaks in names, so that a log reads by itself.
struct Input {
  enum class Kind {
    kSet,      // target.name, or target.name[index], = values[0]
    kSetList,  // target.name = values
    kCycle,    // target.name follows the combinations again
    kNext,     // The next combination of `target`; of every instrument that has any, if it is empty
    kAction,   // target.name[index] with `values` as its arguments
    kReading,  // The sensor `target` reads values[0]
    kTrigger,  // The sensor `target` fired; values[0], if there, is the reading that did it
  };

  Kind kind = Kind::kSet;
  std::string target;
  std::string name;
  std::optional<int> index;  // From 1.
  std::vector<double> values;

  bool operator==(const Input&) const = default;
};

// "set", "set_list", "cycle", "next", "action", "reading", "trigger".
string_view KindName(Input::Kind kind);
std::optional<Input::Kind> KindNamed(string_view name);

struct TimedInput {
  Tick tick;
  Input input;

  bool operator==(const TimedInput&) const = default;
};

// An instrument moved to its next combination.
struct Event {
  Tick tick;
  std::string kind;  // "kinetic", "operator", "route", or a sensor's kind such as "distance".
  std::string instrument;
  int combination = 0;  // The new one.
  std::string source;   // The sensor or the route's source, if any.

  bool operator==(const Event&) const = default;
};

// The ticks from `begin` up to, but not including, `end`.
struct Block {
  Tick begin;
  Tick end;
  std::vector<TimedInput> inputs;    // In order.
  std::optional<std::string> state;  // At `begin`, before that tick's inputs.

  bool operator==(const Block&) const = default;
};

// The inputs of one tick, from a list in order.
std::vector<Input> InputsAt(const std::vector<TimedInput>& inputs, Tick tick);

}  // namespace temblor
