#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "engine/expression/graph.h"
#include "engine/models/equations/compiling/network.h"
#include "engine/models/equations/compiling/plan.h"

namespace temblor::equations {

using expression::Stores;
using expression::Term;

// What the names that change stand for at one point of a step.
struct Moment {
  // How the pulses of the rest of the scene are seen.
  enum class Pulses { kOfTick, kSinceStep, kOfLastStep, kNone };

  std::vector<Term> states;  // Empty for the start, where each is its `start`.
  std::vector<Term> events;
  Term time;
  Term draws;
  Pulses pulses = Pulses::kOfTick;
};

// Turns expressions into nodes of a graph. The first mistake is remembered, and gives zeros, so
// lower everything and then ask for the status.
class Lowering {
 public:
  // A moment, with the helpers that have been lowered for it.
  class Context {
   public:
    explicit Context(Moment moment) : moment_(std::move(moment)) {}
    const Moment& moment() const { return moment_; }

   private:
    friend class Lowering;
    Moment moment_;
    std::map<const Expression*, std::optional<Term>> known_;  // Nothing while it is being lowered.
  };

  // Adds the parameters and the inputs that it meets to `plan`.
  Lowering(expression::Graph& graph, Plan& plan, std::span<const Parameter> parameters,
           const SourceFinder& find_source);

  // `site` tells this expression's chance from that of any other.
  Term Lower(const Expression& expression, string_view site, Context& context);
  Term Value(const Symbol& symbol, Context& context);
  // A flow's derivative, or a map's next value.
  Term Rule(const State& state, Context& context);
  Term BuiltInParameter(string_view name);
  // Finds the mistakes in a function that nothing calls.
  void TryFunction(const OwnFunction& function, Context& context);

  Term Fail(const absl::Status& status);
  const absl::Status& status() const { return status_; }

 private:
  struct Scope {
    Context& context;
    uint64_t site;
    int& calls;  // Of chance and of functions, so far at this site.
    const Scope* caller = nullptr;
    const OwnFunction* function = nullptr;
    std::span<const Term> arguments;
    std::optional<expression::Domain> neighbours;  // What j runs over.

    std::span<const Name> names() const {
      return function != nullptr ? function->arguments : std::span<const Name>();
    }
  };

  Term Lower(const Expression& expression, const Scope& scope);
  Term Definition(const Name& name, const Expression& expression, Context& context);
  Term ParameterAt(int row);
  std::optional<Term> Named(const Name& name, const Scope& scope);
  Term LowerName(const Expression& expression, const Scope& scope);
  absl::Status CheckIndex(const Expression& indexed, Term number, const Scope& scope) const;
  Term FromScene(const Expression& expression, const Scope& scope);
  Term Input(const FoundSource& found, Term index, Moment::Pulses pulses);
  Term LowerCall(const Expression& call, const Scope& scope);
  Term CallOwn(const OwnFunction& function, const Expression& call, const Scope& scope);
  Term Chance(const Expression& call, const Scope& scope);
  Term OverCopies(const Expression& call, const Scope& scope);
  std::vector<Term> Arguments(const Expression& call, const Scope& scope);

  expression::Graph& graph_;
  Plan& plan_;
  const System& system_;
  const std::span<const Parameter> parameters_;
  const SourceFinder& find_source_;
  Network network_;
  std::map<int, Term> parameter_terms_;
  std::map<std::array<int, 4>, size_t> input_indices_;
  std::vector<const Name*> open_;  // The definitions that are being lowered, outermost first.
  int depth_ = 0;
  int visits_ = 0;
  absl::Status status_;
};

}  // namespace temblor::equations
