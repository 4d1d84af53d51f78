#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"
#include "engine/core/time.h"
#include "engine/scene/curve.h"

namespace temblor {

// Of a fade, a wait or a piece.
inline constexpr Ticks kLongestDuration = std::chrono::days(366);

// How a setting comes about. Without a length, it does at once.
struct Fade {
  Ticks length{0};
  Curve curve = Curve::kLinear;
  bool by_clock = false;  // See CueSpec::by_clock.

  bool operator==(const Fade&) const = default;
};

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
    kHold,         // As kSet, and no route, cue or score overrules it until it is set or reset
    kCue,        // The cue `target` fires; values[0], if there, is how many seconds ago it was due
    kShift,      // The time of day has jumped by values[0] seconds, and what it began goes with it
    kCreditCue,  // target.name, if a hand chose it, counts as a cue's choice, as after an undo
    kCreditRoute,  // The same for a route, which writes it again
  };

  Kind kind = Kind::kSet;
  std::string target;
  std::string name;
  std::optional<int> index;  // From 1.
  std::vector<double> values;
  Fade fade;  // Of a setting.

  // Whether it gives parameters values, rather than doing something.
  bool is_setting() const {
    return kind == Kind::kSet || kind == Kind::kSetList || kind == Kind::kCycle ||
           kind == Kind::kReset || kind == Kind::kCombination || kind == Kind::kHold ||
           kind == Kind::kCreditCue || kind == Kind::kCreditRoute;
  }
  bool fades() const { return fade.length > Ticks(0); }
  // Whether version 0.1.0 knew its kind.
  bool is_original_kind() const { return kind <= Kind::kTrigger && !fades(); }
  // "web.mass[3]".
  std::string Address() const;

  bool operator==(const Input&) const = default;
};

// "set", "set_list", "cycle", "next", "action", "reading", "trigger", "reset", "combination",
// "hold", "cue", "shift", "credit_cue", "credit_route".
string_view KindName(Input::Kind kind);
std::optional<Input::Kind> KindNamed(string_view name);

}  // namespace temblor
