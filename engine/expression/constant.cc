#include "engine/expression/constant.h"

#include <numbers>

#include "engine/core/names.h"
#include "engine/expression/compile.h"
#include "engine/expression/machine.h"

namespace temblor::expression {
namespace {

absl::StatusOr<Term> ConstantTerm(const Expression& expression, Graph& graph) {
  if (expression.kind == Expression::Kind::kNumber) return graph.Constant(expression.number);
  const bool call = expression.kind == Expression::Kind::kCall;
  if (!call && expression.name.key == "pi" && expression.operands.empty())
    return graph.Constant(std::numbers::pi);
  const Function* function = call ? FindFunction(expression.name.key) : nullptr;
  if (function == nullptr) {
    return expression.name.Error(
        "only numbers fit here, as in \"8/3\"; what depends on other things is a helper, and goes "
        "among the equations");
  }
  RETURN_IF_ERROR(CheckArguments(expression, function->least_arguments, function->most_arguments));
  std::vector<Term> arguments;
  for (const Expression& operand : expression.operands) {
    ASSIGN_OR_RETURN(arguments.emplace_back(), ConstantTerm(operand, graph));
  }
  return function->build(arguments);
}

}  // namespace

absl::Status CheckArguments(const Expression& call, size_t least, size_t most) {
  const size_t given = call.operands.size();
  if (given >= least && given <= most) return absl::OkStatus();
  return call.name.Error(absl::StrCat(call.name.spelling, " takes ",
                                      least == most ? "" : absl::StrCat(least, " to "),
                                      Counted(most, "argument"), ", not ", given));
}

absl::StatusOr<double> ValueOfConstant(const Expression& expression) {
  if (expression.kind == Expression::Kind::kNumber) return expression.number;
  Graph graph(1);
  ASSIGN_OR_RETURN(const Term term, ConstantTerm(expression, graph));
  const Variable result = graph.FixedResult(term);
  const Program program = Compile(graph, {});
  Machine machine(program);
  machine.Run(program.on_parameters);
  return machine.Get(result);
}

}  // namespace temblor::expression
