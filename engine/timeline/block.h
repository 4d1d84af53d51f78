// What happens on a timeline. The sound is a pure function of the scene and the timed inputs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/time.h"
#include "engine/scene/input.h"

namespace temblor {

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
