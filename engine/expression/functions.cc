#include "engine/expression/functions.h"

#include <algorithm>

#include <absl/strings/ascii.h>

namespace temblor::expression {
namespace {

using Arguments = std::span<const Term>;

constexpr size_t kManyArguments = 64;

template <Op kOp>
Term Plain(Arguments x) {
  return x[0].graph->Apply(kOp, x);
}

template <Op kOp>
Term Swapped(Arguments x) {
  return Apply(kOp, {x[1], x[0]});
}

template <Op kOp>
Term Chained(Arguments x) {
  Term result = x[0];
  for (const Term& next : x.subspan(1)) result = Apply(kOp, {result, next});
  return result;
}

// The other side of a right triangle whose longest is 1.
Term OtherSide(Term x) {
  const Term less = 1 - x;
  return Apply(Op::kSqrt, {less * (1 + x)});
}

Term Sign(Arguments x) {
  const Term unless_above = Select(Less(x[0], 0), -1, x[0]);
  return Select(Less(0, x[0]), 1, unless_above);
}

// step(x), or step(edge, x) as shaders have it.
Term Step(Arguments x) {
  return Apply(Op::kLessOrEqual, {x.size() == 2 ? Operand(x[0]) : Operand(0), x.back()});
}

const Function kFunctions[] = {
    {"+", 2, 2, Plain<Op::kAdd>},
    {"-", 2, 2, Plain<Op::kSubtract>},
    {"*", 2, 2, Plain<Op::kMultiply>},
    {"/", 2, 2, Plain<Op::kDivide>},
    {"%", 2, 2, Plain<Op::kMod>},
    {"^", 2, 2, [](Arguments x) { return Power(x[0], x[1]); }},
    {"-()", 1, 1, Plain<Op::kNegate>},
    {"<", 2, 2, Plain<Op::kLess>},
    {">", 2, 2, Swapped<Op::kLess>},
    {"<=", 2, 2, Plain<Op::kLessOrEqual>},
    {">=", 2, 2, Swapped<Op::kLessOrEqual>},
    {"==", 2, 2, Plain<Op::kEqual>},
    {"!=", 2, 2, [](Arguments x) { return 1 - Plain<Op::kEqual>(x); }},
    {"&&", 2, 2, [](Arguments x) { return Select(x[0], Truth(x[1]), 0); }},
    {"||", 2, 2, [](Arguments x) { return Select(x[0], 1, Truth(x[1])); }},
    {"!", 1, 1, [](Arguments x) { return Select(x[0], 0, 1); }},
    {"sin", 1, 1, Plain<Op::kSin>},
    {"cos", 1, 1, Plain<Op::kCos>},
    {"tan", 1, 1, Plain<Op::kTan>},
    {"asin", 1, 1,
     [](Arguments x) {
       return Apply(Op::kAtan2, {x[0], OtherSide(x[0])});
     }},
    {"acos", 1, 1,
     [](Arguments x) {
       return Apply(Op::kAtan2, {OtherSide(x[0]), x[0]});
     }},
    {"atan", 1, 1,
     [](Arguments x) {
       return Apply(Op::kAtan2, {x[0], 1});
     }},
    {"atan2", 2, 2, Plain<Op::kAtan2>},
    {"sinh", 1, 1, Plain<Op::kSinh>},
    {"cosh", 1, 1, Plain<Op::kCosh>},
    {"tanh", 1, 1, Plain<Op::kTanh>},
    {"exp", 1, 1, Plain<Op::kExp>},
    {"log", 1, 1, Plain<Op::kLog>},
    {"log2", 1, 1, Plain<Op::kLog2>},
    {"log10", 1, 1, Plain<Op::kLog10>},
    {"sqrt", 1, 1, Plain<Op::kSqrt>},
    {"abs", 1, 1, Plain<Op::kAbs>},
    {"sign", 1, 1, Sign},
    {"floor", 1, 1, Plain<Op::kFloor>},
    {"round", 1, 1, Plain<Op::kRound>},
    {"min", 2, kManyArguments, Chained<Op::kMin>},
    {"max", 2, kManyArguments, Chained<Op::kMax>},
    {"clamp", 3, 3, [](Arguments x) { return Clamp(x[0], x[1], x[2]); }},
    {"mod", 2, 2, Plain<Op::kMod>},
    {"step", 1, 2, Step},
    {"if", 3, 3, Plain<Op::kSelect>},
    {"db", 1, 1, [](Arguments x) { return Power(10, x[0] / 20); }},
    {"midi", 1, 1, [](Arguments x) { return 440 * Power(2, (x[0] - 69) / 12); }},
};

}  // namespace

const Function* FindFunction(string_view name) {
  const auto* found = std::find_if(std::begin(kFunctions), std::end(kFunctions),
                                   [&](const Function& function) { return function.name == name; });
  return found != std::end(kFunctions) ? found : nullptr;
}

const std::vector<std::string>& FunctionNames() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    for (const Function& function : kFunctions) {
      if (absl::ascii_isalpha(function.name[0])) all.emplace_back(function.name);
    }
    all.insert(all.end(), {"sum", "mean", "linked", "noise", "uniform", "random"});
    return all;
  }();
  return names;
}

}  // namespace temblor::expression
