#include "engine/models/equations/compiling/lowering.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/core/names.h"
#include "engine/expression/constant.h"
#include "engine/expression/functions.h"
#include "engine/math/random.h"
#include "engine/models/equations/compiling/advice.h"

namespace temblor::equations {
namespace {

using expression::Domain;
using expression::Op;
using expression::Rate;

// These count each helper and function as written out wherever it is used.
constexpr int kMaxLoweredDepth = 1000;
constexpr int kMaxVisits = 1'000'000;
constexpr size_t kMaxNodes = 100'000;

uint64_t Mixed(uint64_t site, uint64_t more) { return Random(Random(site).Next() ^ more).Next(); }

bool IsOfNeighbours(Term term) { return term.node().domain > Domain::kCopies; }

bool Mentions(const Expression& expression, const std::string& key) {
  const auto within = [&](const Expression& operand) { return Mentions(operand, key); };
  if (expression.kind == Expression::Kind::kName && expression.name.key == key) return true;
  // These bind a j of their own.
  const std::string& name = expression.name.key;
  if (expression.kind == Expression::Kind::kCall &&
      (name == "linked" || name == "sum" || name == "mean"))
    return false;
  return std::any_of(expression.operands.begin(), expression.operands.end(), within);
}

}  // namespace

Lowering::Lowering(expression::Graph& graph, Plan& plan, std::span<const Parameter> parameters,
                   const SourceFinder& find_source)
    : graph_(graph),
      plan_(plan),
      system_(*plan.system),
      parameters_(parameters),
      find_source_(find_source),
      network_(graph, system_) {}

Term Lowering::Fail(const absl::Status& status) {
  status_.Update(status);
  return graph_.Constant(0);
}

Term Lowering::Lower(const Expression& expression, string_view site, Context& context) {
  int calls = 0;
  return Lower(expression, Scope{context, Mixed(system_.seed, HashState(site)), calls});
}

Term Lowering::Lower(const Expression& expression, const Scope& scope) {
  if (!status_.ok()) return graph_.Constant(0);
  if (expression.kind == Expression::Kind::kNumber) return graph_.Constant(expression.number);
  if (depth_ == kMaxLoweredDepth) {
    return Fail(expression.name.Error(
        absl::StrCat("with its helpers and functions written out, this is over ", kMaxLoweredDepth,
                     " operations deep")));
  }
  if (++visits_ > kMaxVisits || graph_.nodes().size() > kMaxNodes) {
    return Fail(expression.name.Error(absl::StrCat(
        "with its functions written out, a step would have over ", kMaxNodes, " operations")));
  }
  ++depth_;
  const Term term = expression.kind == Expression::Kind::kName ? LowerName(expression, scope)
                                                               : LowerCall(expression, scope);
  --depth_;
  return term;
}

Term Lowering::Definition(const Name& name, const Expression& expression, Context& context) {
  const auto [known, fresh] = context.known_.try_emplace(&expression);
  if (known->second) return *known->second;
  if (!fresh) {
    std::string circle;
    for (auto link = std::find(open_.begin(), open_.end(), &name); link != open_.end(); ++link)
      absl::StrAppend(&circle, (*link)->spelling, " -> ");
    return Fail(name.Error(
        absl::StrCat("this depends on itself: ", circle, name.spelling,
                     ". What changes over time is a state, with x' = ... or next x = ...")));
  }
  open_.push_back(&name);
  const bool is_start =
      context.moment_.states.empty() && system_.Find(name.key)->kind == Symbol::Kind::kState;
  known->second = Lower(expression, (is_start ? "start " : "") + name.key, context);
  open_.pop_back();
  return *known->second;
}

Term Lowering::Rule(const State& state, Context& context) {
  const Symbol* derivative = system_.Find(state.name.key + "'");
  return Definition(derivative != nullptr && derivative->kind == Symbol::Kind::kDerivative
                        ? derivative->name
                        : state.name,
                    state.rule, context);
}

Term Lowering::Value(const Symbol& symbol, Context& context) {
  const Moment& moment = context.moment_;
  switch (symbol.kind) {
    case Symbol::Kind::kParameter:
      return ParameterAt(symbol.index);
    case Symbol::Kind::kDerivative:
      return Rule(system_.states[symbol.index], context);
    case Symbol::Kind::kHelper:
      return Definition(symbol.name, system_.helpers[symbol.index].value, context);
    case Symbol::Kind::kEvent:
      return moment.pulses == Moment::Pulses::kNone ? graph_.Constant(0)
                                                    : moment.events[symbol.index];
    case Symbol::Kind::kState:
      break;
  }
  if (!moment.states.empty()) return moment.states[symbol.index];
  const std::optional<Expression>& start = system_.states[symbol.index].start;
  return start ? Definition(symbol.name, *start, context) : graph_.Constant(0);
}

Term Lowering::ParameterAt(int row) {
  const auto [entry, added] = parameter_terms_.try_emplace(row);
  if (!added) return entry->second;
  const Domain domain = parameters_[row].max_items > 0 ? graph_.each_copy() : Domain::kUniform;
  plan_.parameters.emplace_back(row, graph_.AddVariable(domain, Rate::kParameter));
  return entry->second = graph_.Read(plan_.parameters.back().second);
}

Term Lowering::BuiltInParameter(string_view name) {
  return ParameterAt(*FindNamed("parameter", name, parameters_));
}

std::optional<Term> Lowering::Named(const Name& name, const Scope& scope) {
  if (name.key == "j" && scope.neighbours) return network_.j(*scope.neighbours);
  for (size_t k = 0; k < scope.arguments.size(); ++k) {
    if (scope.names()[k].key == name.key) return scope.arguments[k];
  }
  if (const Symbol* symbol = system_.Find(name.key)) {
    plan_.used.insert(name.key);
    return Value(*symbol, scope.context);
  }
  if (name.key == "t") return scope.context.moment_.time;
  if (name.key == "i") return network_.i();
  if (name.key == "n") return graph_.Constant(system_.copies);
  if (name.key == "pi") return graph_.Constant(std::numbers::pi);
  if (name.key == "dt" || name.key == "rate_hz") return BuiltInParameter(name.key);
  return std::nullopt;
}

Term Lowering::LowerName(const Expression& expression, const Scope& scope) {
  const Expression* index = expression.operands.empty() ? nullptr : expression.operands.data();
  const std::optional<Term> value = Named(expression.name, scope);
  if (index != nullptr && index->kind == Expression::Kind::kNumber) {
    const double number = index->number;
    if (number < 1 || number != std::floor(number) || (value && number > system_.copies)) {
      return Fail(index->name.Error(
          absl::StrCat("there is no such copy: they count from 1",
                       value ? absl::StrCat(", and copies = ", system_.copies) : "")));
    }
  }
  if (!value) return FromScene(expression, scope);
  if (index == nullptr) return *value;
  if (IsOfNeighbours(*value))
    return Fail(expression.name.Error("this stands for a neighbour's value, and takes no index"));
  const Term number = Lower(*index, scope);
  status_.Update(CheckIndex(expression, number, scope));
  return network_.At(*value, number);
}

// Papers also use square brackets to group, and for earlier times.
absl::Status Lowering::CheckIndex(const Expression& indexed, Term number,
                                  const Scope& scope) const {
  const Expression& index = indexed.operands[0];
  const std::string& key = index.name.key;
  const bool call = index.kind == Expression::Kind::kCall;
  const std::string& first = call && (key == "+" || key == "-") ? index.operands[0].name.key : key;
  if (first == "t" || (call && first == "n" && system_.copies == 1 && !system_.Find("n") &&
                       !Mentions(index, "i"))) {
    return indexed.name.Error(
        "an index picks a copy, not a time. Keep an earlier value in a state: next before = x");
  }
  if (index.kind == Expression::Kind::kNumber || (call && (key == "round" || key == "floor")))
    return absl::OkStatus();
  const Symbol* symbol = system_.Find(indexed.name.key);
  const bool of_parameter = symbol != nullptr && symbol->kind == Symbol::Kind::kParameter;
  bool counts = !call || number.node().domain != Domain::kUniform;
  for (const char* counter : {"i", "j", "n"}) counts = counts || Mentions(index, counter);
  for (const Name& argument : scope.names()) counts = counts || Mentions(index, argument.key);
  if (number.node().rate == Rate::kVarying ? !call && !of_parameter : counts)
    return absl::OkStatus();
  const std::string& text = indexed.name.spelling;
  return indexed.name.Error(absl::StrCat("square brackets pick a copy: to multiply, write ", text,
                                         "*(...), and if a copy is meant, ", text, "[round(...)]"));
}

Term Lowering::FromScene(const Expression& expression, const Scope& scope) {
  const Name& name = expression.name;
  const absl::StatusOr<FoundSource> found = find_source_(name.spelling);
  if (!found.ok()) return Fail(UnknownName(name, system_, scope.names(), find_source_));
  const Moment::Pulses pulses = scope.context.moment_.pulses;
  const Term first = graph_.Constant(1);
  const Term index = expression.operands.empty() ? first : Lower(expression.operands[0], scope);
  if (!found->shape.indexed) {
    if (index == first) return Input(*found, first, pulses);
    return Fail(name.Error("this has one value, so write it with no index"));
  }
  if (expression.operands.empty() && system_.copies > 1) {
    return Fail(name.Error(absl::StrCat("this has many values: write ", name.spelling,
                                        "[i] for each copy's own, or ", name.spelling, "[1]")));
  }
  if (network_.IsJ(index)) return network_.At(Input(*found, network_.i(), pulses), index);
  if (IsOfNeighbours(index) || index.node().rate == Rate::kVarying) {
    return Fail(
        name.Error("the index of another instrument's output is j, or is made of i, n, numbers and "
                   "parameters"));
  }
  return Input(*found, index, pulses);
}

Term Lowering::Input(const FoundSource& found, Term index, Moment::Pulses pulses) {
  const SourceRef& source = found.source;
  const auto [entry, added] = input_indices_.try_emplace(
      {static_cast<int>(source.kind), source.owner, source.output, index.id}, plan_.inputs.size());
  if (added) {
    const Domain domain = index.node().domain;
    Plan::Input& input = plan_.inputs.emplace_back(Plan::Input{
        found, graph_.FixedResult(Apply(Op::kRound, {index})), graph_.AddVariable(domain)});
    if (found.shape.pulse) input.pending = graph_.AddVariable(domain);
  }
  Plan::Input& input = plan_.inputs[entry->second];
  if (!found.shape.pulse || pulses == Moment::Pulses::kOfTick) return graph_.Read(input.value);
  if (pulses == Moment::Pulses::kNone) return graph_.Constant(0);
  if (pulses == Moment::Pulses::kSinceStep) return graph_.Read(input.pending);
  if (!input.seen) input.seen = graph_.AddVariable(index.node().domain);
  return graph_.Read(*input.seen);
}

std::vector<Term> Lowering::Arguments(const Expression& call, const Scope& scope) {
  std::vector<Term> arguments;
  arguments.reserve(call.operands.size());
  for (const Expression& operand : call.operands) arguments.push_back(Lower(operand, scope));
  return arguments;
}

Term Lowering::LowerCall(const Expression& call, const Scope& scope) {
  const std::string& key = call.name.key;
  if (const auto own = system_.functions.find(key); own != system_.functions.end())
    return CallOwn(own->second, call, scope);
  if (key == "noise" || key == "uniform" || key == "random") return Chance(call, scope);
  if (key == "sum" || key == "mean" || key == "linked") return OverCopies(call, scope);
  const expression::Function* function = expression::FindFunction(key);
  if (function == nullptr) return Fail(UnknownFunction(call, system_, scope.names()));
  status_.Update(CheckArguments(call, function->least_arguments, function->most_arguments));
  const std::vector<Term> arguments = Arguments(call, scope);
  return status_.ok() ? function->build(arguments) : graph_.Constant(0);
}

Term Lowering::CallOwn(const OwnFunction& function, const Expression& call, const Scope& scope) {
  status_.Update(CheckArguments(call, function.arguments.size(), function.arguments.size()));
  const std::vector<Term> arguments = Arguments(call, scope);
  for (const Scope* outer = &scope; outer != nullptr; outer = outer->caller) {
    if (outer->function == &function) return Fail(call.name.Error("a function cannot call itself"));
  }
  int calls = 0;
  return Lower(function.value, Scope{scope.context, Mixed(scope.site, ++scope.calls), calls, &scope,
                                     &function, arguments});
}

void Lowering::TryFunction(const OwnFunction& function, Context& context) {
  Expression call{.kind = Expression::Kind::kCall, .name = function.name};
  call.operands.resize(function.arguments.size(), {.number = 1});
  Lower(call, "", context);
}

Term Lowering::Chance(const Expression& call, const Scope& scope) {
  status_.Update(CheckArguments(call, 0, 0));
  const Term draws = call.name.key == "random" ? graph_.Constant(0) : scope.context.moment_.draws;
  const auto uniform = [&] {
    const auto site = static_cast<double>(Mixed(scope.site, ++scope.calls) >> 11);
    return Apply(Op::kRandom, {network_.i(), draws, site});
  };
  if (call.name.key != "noise") return uniform();
  // Box and Muller's.
  const Term radius = Apply(Op::kSqrt, {-2 * Apply(Op::kLog, {1 - uniform()})});
  return radius * Apply(Op::kCos, {2 * std::numbers::pi * uniform()});
}

Term Lowering::OverCopies(const Expression& call, const Scope& scope) {
  if (const absl::Status fits = CheckArguments(call, 1, 1); !fits.ok()) return Fail(fits);
  const Expression& operand = call.operands[0];
  const bool linked = call.name.key == "linked";
  if (linked && !system_.links)
    return Fail(call.name.Error("the instrument needs links, such as links = [[1, 2], [1, 3]]"));
  const auto is_j = [](const Name& argument) { return argument.key == "j"; };
  const bool own_j = system_.Find("j") != nullptr || std::ranges::any_of(scope.names(), is_j);
  if (linked && own_j && Mentions(operand, "j"))
    return Fail(call.name.Error("j is the other copy here, so yours needs another name"));
  const bool pairs = !linked && !own_j && Mentions(operand, "j");
  if (pairs && system_.copies > Network::kMaxCopiesInPairs) {
    return Fail(call.name.Error(
        absl::StrCat("with j in it this takes every pair of copies, so there may be ",
                     Network::kMaxCopiesInPairs,
                     " at most. Write mean(x) - x for mean(x[j] - x), or use links")));
  }
  for (size_t k = 0; k < scope.arguments.size(); ++k) {
    if (IsOfNeighbours(scope.arguments[k]) && Mentions(operand, scope.names()[k].key))
      return Fail(
          call.name.Error("this cannot use an argument that stands for a neighbour's value"));
  }
  Scope inner = scope;
  inner.neighbours = std::nullopt;
  if (linked || pairs) inner.neighbours = linked ? Domain::kLinks : Domain::kPairs;
  const Term value = Lower(operand, inner);
  if (!status_.ok()) return value;
  const Term sum = inner.neighbours ? network_.Sum(value, *inner.neighbours) : SumOfCopies(value);
  return call.name.key == "mean" ? sum / system_.copies : sum;
}

}  // namespace temblor::equations
