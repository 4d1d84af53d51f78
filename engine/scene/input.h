#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"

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
    kReset,    // target.name, or target.name[index], is as the scene has it again
    kCombination,  // `target` moves to the combination values[0]
    kHold,         // As kSet, and no route writes it until it is set or reset
  };

  Kind kind = Kind::kSet;
  std::string target;
  std::string name;
  std::optional<int> index;  // From 1.
  std::vector<double> values;

  // Whether it gives parameters values, rather than doing something.
  bool is_setting() const {
    return kind == Kind::kSet || kind == Kind::kSetList || kind == Kind::kCycle ||
           kind == Kind::kReset || kind == Kind::kCombination || kind == Kind::kHold;
  }
  // Whether version 0.1.0 knew its kind.
  bool is_original_kind() const { return kind <= Kind::kTrigger; }
  // "web.mass[3]".
  std::string Address() const;

  bool operator==(const Input&) const = default;
};

// "set", "set_list", "cycle", "next", "action", "reading", "trigger", "reset", "combination",
// "hold".
string_view KindName(Input::Kind kind);
std::optional<Input::Kind> KindNamed(string_view name);

}  // namespace temblor
