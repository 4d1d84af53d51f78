// Expressions as one graph of operations, in which equal subexpressions are one node.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "engine/expression/program.h"

namespace temblor::expression {

// What a value has a lane for. Each link has one for each of its two ends.
enum class Domain : uint8_t { kUniform, kCopies, kLinks, kPairs };
inline constexpr size_t kDomains = 4;

// How often a value can change.
enum class Rate : uint8_t { kConstant, kParameter, kVarying };

struct Node {
  Op op = Op::kConstant;
  Domain domain = Domain::kUniform;
  Rate rate = Rate::kConstant;
  std::array<int, 3> operands = {-1, -1, -1};  // Earlier nodes.
  double number = 0;                           // Of a constant.
  uint32_t at = 0;  // Of a leaf, its place in memory. Of kCurve, the curve's index.
};

class Graph;

// A node, with operators to build on it.
struct Term {
  Graph* graph = nullptr;
  int id = -1;

  const Node& node() const;
  std::optional<double> constant() const;
  bool operator==(const Term&) const = default;
};

// A Term, or a number that is to become one.
struct Operand {
  Operand(Term given) : term(given) {}      // NOLINT(google-explicit-constructor)
  Operand(double given) : number(given) {}  // NOLINT(google-explicit-constructor)

  Term term;
  double number = 0;
};

// The stores of one routine all read the variables as they were before it.
struct Store {
  Variable variable;
  int node = -1;
};
using Stores = std::vector<Store>;

class Graph {
 public:
  explicit Graph(uint32_t copies);
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;

  uint32_t copies() const { return lanes(Domain::kCopies); }
  uint32_t lanes(Domain domain) const { return lanes_[static_cast<size_t>(domain)]; }
  // With one copy, everything is uniform.
  Domain each_copy() const { return copies() > 1 ? Domain::kCopies : Domain::kUniform; }

  // Gives the links or the pairs their lanes, each of which belongs to a copy, counting from 0.
  void SetOwners(Domain domain, std::vector<double> owners);

  Term Constant(double number);
  Term Table(Domain domain, std::vector<double> values);
  Variable AddVariable(Domain domain, Rate rate = Rate::kVarying);
  Term Read(const Variable& variable) { return {this, variable.node}; }

  // Operands of fewer lanes are spread over those of the one with the most. Links and pairs do not
  // mix.
  Term Apply(Op op, std::span<const Term> operands);
  Term Curve(std::function<double(double)> curve, Term x);

  // `value` is uniform or for each copy, as the variable is.
  void Assign(const Variable& variable, Operand value, Stores& stores);
  // A new variable that holds `value` after the routine. One that cannot vary costs it nothing.
  Variable Result(Term value, Stores& stores);
  // The same for a value that cannot vary.
  Variable FixedResult(Term value) { return Result(value, fixed_stores_); }

  const std::vector<Node>& nodes() const { return nodes_; }
  const Stores& fixed_stores() const { return fixed_stores_; }
  // With the memory, data and curves of the leaves, and no routines yet.
  const Program& leaves() const { return leaves_; }

 private:
  using Key = std::tuple<Op, Domain, std::array<int, 3>, uint64_t>;

  Term Add(const Node& node);
  Term AddLeaf(Op op, Domain domain, Rate rate, double number = 0);
  Term Shared(Node node);
  Term Spread(Term term, Domain domain);
  std::optional<Term> Simplify(Op op, std::span<const Term> operands);
  std::optional<Term> JoinProduct(Term product, Op op, Term other);

  std::array<uint32_t, kDomains> lanes_;
  std::array<Term, kDomains> owners_;
  std::vector<Node> nodes_;
  std::map<Key, int> known_;
  Stores fixed_stores_;
  Program leaves_;
};

// Gives room for some lanes in a program's memory.
uint32_t Reserve(uint32_t lanes, Program& program);

// At least one operand is a Term.
Term Apply(Op op, std::initializer_list<Operand> operands);

inline Term operator+(Operand a, Operand b) { return Apply(Op::kAdd, {a, b}); }
inline Term operator-(Operand a, Operand b) { return Apply(Op::kSubtract, {a, b}); }
inline Term operator*(Operand a, Operand b) { return Apply(Op::kMultiply, {a, b}); }
inline Term operator/(Operand a, Operand b) { return Apply(Op::kDivide, {a, b}); }
inline Term MultiplyAdd(Operand a, Operand b, Operand c) {
  return Apply(Op::kMultiplyAdd, {a, b, c});
}
inline Term Abs(Term x) { return Apply(Op::kAbs, {x}); }
inline Term Min(Operand a, Operand b) { return Apply(Op::kMin, {a, b}); }
inline Term Max(Operand a, Operand b) { return Apply(Op::kMax, {a, b}); }
inline Term Clamp(Term x, Operand low, Operand high) { return Min(Max(x, low), high); }
inline Term Less(Operand a, Operand b) { return Apply(Op::kLess, {a, b}); }
inline Term Select(Term condition, Operand yes, Operand no) {
  return Apply(Op::kSelect, {condition, yes, no});
}
inline Term Truth(Term x) { return Select(x, 1, 0); }

// Of a value for each copy, that of one, counting from 0.
inline Term Gather(Term value, Term copy) {
  return Apply(Op::kGather, {value, Apply(Op::kLane, {copy})});
}

Term Power(Operand base, Term exponent);
// Over the copies, of a value that is uniform or for each copy.
Term SumOfCopies(Term value);
// Whether a copy's value is made from any other copy's.
bool ReadsOtherLanes(Term value);

}  // namespace temblor::expression
