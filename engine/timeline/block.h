// What happens on a timeline. The sound is a pure function of the scene and the timed inputs.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/time.h"
#include "engine/scene/input.h"

namespace temblor {

struct Scene;

struct TimedInput {
  Tick tick;
  Input input;

  bool operator==(const TimedInput&) const = default;
};

// An instrument moved to another combination, or a cue fired. A cue's own event has no instrument.
struct Event {
  Tick tick;
  std::string
      kind;  // "kinetic", "operator", "route", "cue", or a sensor's kind such as "distance".
  std::string instrument;
  int combination = 0;  // The new one.
  std::string source;   // The sensor, the route's source or the cue, if any.

  bool operator==(const Event&) const = default;
};

// The ticks from `begin` up to, but not including, `end`.
struct Block {
  Tick begin;
  Tick end;
  std::vector<TimedInput> inputs;    // In order.
  std::optional<std::string> state;  // At `begin`, before that tick's inputs.
  // Null for that of the block before. The first block of an edited scene has a state.
  std::shared_ptr<const Scene> scene;

  bool operator==(const Block&) const = default;
};

// The inputs of one tick, from a list in order.
std::vector<Input> InputsAt(const std::vector<TimedInput>& inputs, Tick tick);

}  // namespace temblor
