// An instrument of equations as its scene gives it, read and checked as far as can be without the
// rest of the scene. docs/reference/equations.md describes the keys.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/expression/syntax.h"
#include "engine/model/model.h"
#include "engine/models/equations/reading/voice_spec.h"

namespace temblor::equations {

using expression::Expression;
using expression::Name;

inline constexpr int kMaxCopies = 16384;
inline constexpr size_t kMaxNames = 1000;
inline constexpr double kLargestNumber = 1e15;  // That a hand can give a parameter or a state.

enum class Method { kRungeKutta, kVerlet, kEuler };
enum class Ends { kRing, kFixed, kFree };

struct State {
  // Only events change one that is held.
  enum class Kind { kFlow, kMap, kHeld };

  Name name;
  Kind kind = Kind::kFlow;
  // A flow's derivative, or a map's next value. That of x in x'' = ... is the name x'.
  Expression rule;
  std::optional<Expression> start;
};

struct Helper {
  Name name;
  Expression value;
};

struct OwnFunction {
  Name name;
  std::vector<Name> arguments;
  Expression value;
};

struct EventRule {
  Name name;
  Expression condition;
  std::vector<std::pair<int, Expression>> assignments;  // To states.
};

struct Symbol {
  // kDerivative is the x' of x' = ..., and its index is that of the state x.
  enum class Kind { kParameter, kState, kDerivative, kHelper, kEvent };

  Kind kind = Kind::kParameter;
  int index = 0;  // A parameter's is its row.
  Name name;
};

// Its names point into `sections`, so it stays where it is.
struct System {
  System() = default;
  System(const System&) = delete;
  System& operator=(const System&) = delete;

  const Symbol* Find(const std::string& key) const;
  // The keys of all that has been defined so far.
  std::set<std::string> Keys() const;
  // Refuses a name that is taken.
  absl::Status Define(const Name& name, Symbol::Kind kind, size_t index);
  // The state that the derivative of this one is, if it is just that.
  std::optional<int> VelocityOf(const State& state) const;

  Setting sections;
  uint64_t seed = 0;
  int copies = 1;
  Method method = Method::kRungeKutta;
  Ends ends = Ends::kRing;
  std::map<std::string, Symbol> symbols;  // By key.
  std::map<std::string, OwnFunction> functions;
  std::vector<State> states;
  std::vector<Helper> helpers;
  std::vector<EventRule> events;
  std::optional<std::vector<Link>> links;
  std::vector<VoiceSpec> voices;
};

// Appends the instrument's own parameters to `own`.
absl::StatusOr<std::shared_ptr<const System>> ReadSystem(const ModelSource& source, ModelInfo& own);

}  // namespace temblor::equations
