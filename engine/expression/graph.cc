#include "engine/expression/graph.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/math/series.h"

namespace temblor::expression {
namespace {

// The exact operations, which need no machine.
std::optional<double> FoldConstants(Op op, double a, double b) {
  switch (op) {
    case Op::kAdd:
      return a + b;
    case Op::kSubtract:
      return a - b;
    case Op::kMultiply:
      return a * b;
    case Op::kDivide:
      return b != 0 ? std::optional(a / b) : std::nullopt;
    case Op::kNegate:
      return -a;
    default:
      return std::nullopt;
  }
}

}  // namespace

const Node& Term::node() const { return graph->nodes()[id]; }

std::optional<double> Term::constant() const {
  return node().op == Op::kConstant ? std::optional(node().number) : std::nullopt;
}

uint32_t Reserve(uint32_t lanes, Program& program) {
  if (lanes > 1) program.memory = (program.memory + kWidestVector - 1) & ~size_t{kWidestVector - 1};
  const auto at = static_cast<uint32_t>(program.memory);
  // The gap keeps arrays whose size is a power of two out of each other's cache sets.
  program.memory += lanes > 1 ? PaddedLanes(lanes) + kWidestVector : 1;
  return at;
}

Graph::Graph(uint32_t copies) : lanes_{1, copies, 0, 0} {
  leaves_.copies = copies;
  // An instruction's unused operands point here.
  Reserve(kTileLanes, leaves_);
}

void Graph::SetOwners(Domain domain, std::vector<double> owners) {
  // Two lanes at least, since one would mean that it is uniform.
  owners.resize(std::max<size_t>(owners.size(), 2));
  lanes_[static_cast<size_t>(domain)] = static_cast<uint32_t>(owners.size());
  owners_[static_cast<size_t>(domain)] = Table(domain, std::move(owners));
}

Term Graph::Add(const Node& node) {
  nodes_.push_back(node);
  return {this, static_cast<int>(nodes_.size()) - 1};
}

Term Graph::AddLeaf(Op op, Domain domain, Rate rate, double number) {
  return Add({.op = op,
              .domain = domain,
              .rate = rate,
              .number = number,
              .at = Reserve(lanes(domain), leaves_)});
}

Term Graph::Constant(double number) {
  const Key key(Op::kConstant, Domain::kUniform, {}, std::bit_cast<uint64_t>(number));
  if (const auto found = known_.find(key); found != known_.end()) return {this, found->second};
  const Term term = AddLeaf(Op::kConstant, Domain::kUniform, Rate::kConstant, number);
  leaves_.data.push_back({term.node().at, {number}});
  known_[key] = term.id;
  return term;
}

Term Graph::Table(Domain domain, std::vector<double> values) {
  if (domain == Domain::kUniform) return Constant(values[0]);
  const Term term = AddLeaf(Op::kTable, domain, Rate::kConstant);
  leaves_.data.push_back({term.node().at, std::move(values)});
  return term;
}

Variable Graph::AddVariable(Domain domain, Rate rate) {
  const Term term = AddLeaf(Op::kVariable, domain, rate);
  return {term.node().at, lanes(domain), term.id};
}

Term Graph::Shared(Node node) {
  if (node.op == Op::kAdd || node.op == Op::kMultiply)
    std::sort(node.operands.begin(), node.operands.begin() + 2);
  for (const int operand : node.operands) {
    if (operand >= 0) node.rate = std::max(node.rate, nodes_[operand].rate);
  }
  const auto [entry, added] = known_.try_emplace({node.op, node.domain, node.operands, node.at});
  if (added) entry->second = Add(node).id;
  return {this, entry->second};
}

Term Graph::Spread(Term term, Domain domain) {
  if (term.node().domain == domain || term.node().op == Op::kBroadcast) return term;
  if (term.node().domain == Domain::kUniform)
    return Shared({.op = Op::kBroadcast, .operands = {term.id, -1, -1}});
  return Gather(term, owners_[static_cast<size_t>(domain)]);
}

// Only where no bit of the result changes.
std::optional<Term> Graph::Simplify(Op op, std::span<const Term> operands) {
  const std::optional<double> a = operands.front().constant();
  const std::optional<double> b = operands.back().constant();
  if (const std::optional<double> folded = a && b ? FoldConstants(op, *a, *b) : std::nullopt)
    return Constant(*folded);
  if ((op == Op::kMultiply || op == Op::kDivide) && b == 1) return operands[0];
  if (op == Op::kMultiply && a == 1) return operands[1];
  if (op == Op::kSelect && a) return operands[std::abs(*a) > 0 ? 1 : 2];
  if (op != Op::kAdd && op != Op::kSubtract) return std::nullopt;
  if (const std::optional<Term> joined = JoinProduct(operands[1], op, operands[0])) return joined;
  return JoinProduct(operands[0], op == Op::kAdd ? op : Op::kMultiplySubtract, operands[1]);
}

// `other` ± `product`, or with kMultiplySubtract `product` − `other`, as one instruction. Not if
// the product is computed less often or for fewer lanes. To subtract it, one of its factors must be
// slow enough to be negated beforehand.
std::optional<Term> Graph::JoinProduct(Term product, Op op, Term other) {
  const Node node = product.node();
  if (node.op != Op::kMultiply || node.rate < other.node().rate ||
      node.domain < other.node().domain)
    return std::nullopt;
  Term slower{this, node.operands[0]};
  Term faster{this, node.operands[1]};
  if (faster.node().rate < slower.node().rate) std::swap(slower, faster);
  if (op == Op::kAdd) return MultiplyAdd(slower, faster, other);
  if (op == Op::kMultiplySubtract) return Apply(op, std::array{slower, faster, other});
  if (slower.node().rate == node.rate) return std::nullopt;
  if (slower.node().op == Op::kBroadcast) slower.id = slower.node().operands[0];
  return MultiplyAdd(Apply(Op::kNegate, std::array{slower}), faster, other);
}

Term Graph::Apply(Op op, std::span<const Term> operands) {
  if (const std::optional<Term> simpler = Simplify(op, operands)) return *simpler;
  Node node{.op = op, .operands = {operands[0].id, -1, -1}};
  const size_t first = ReadsAcross(op) ? 1 : 0;
  for (const Term& operand : operands.subspan(first))
    node.domain = std::max(node.domain, operand.node().domain);
  for (size_t i = first; i < operands.size(); ++i)
    node.operands[i] = Spread(operands[i], node.domain).id;
  return Shared(node);
}

Term Graph::Curve(std::function<double(double)> curve, Term x) {
  leaves_.curves.push_back(std::move(curve));
  return Shared({.op = Op::kCurve,
                 .domain = x.node().domain,
                 .operands = {x.id, -1, -1},
                 .at = static_cast<uint32_t>(leaves_.curves.size() - 1)});
}

void Graph::Assign(const Variable& variable, Operand value, Stores& stores) {
  Term term = value.term.graph != nullptr ? value.term : Constant(value.number);
  if (term.id == variable.node) return;
  const Domain domain = nodes_[variable.node].domain;
  // Another store may change that variable first.
  if (term.node().op == Op::kVariable || term.node().domain != domain)
    term =
        Shared({.op = Op::kCopy, .domain = domain, .operands = {Spread(term, domain).id, -1, -1}});
  stores.push_back({variable, term.id});
}

Variable Graph::Result(Term value, Stores& stores) {
  const Rate rate = std::max(value.node().rate, Rate::kParameter);
  const Variable variable = AddVariable(value.node().domain, rate);
  Assign(variable, value, rate == Rate::kVarying ? stores : fixed_stores_);
  return variable;
}

Term Apply(Op op, std::initializer_list<Operand> operands) {
  Graph& graph = *std::find_if(operands.begin(), operands.end(), [](const Operand& operand) {
                    return operand.term.graph != nullptr;
                  })->term.graph;
  std::array<Term, 3> terms;
  std::transform(operands.begin(), operands.end(), terms.begin(), [&](const Operand& operand) {
    return operand.term.graph != nullptr ? operand.term : graph.Constant(operand.number);
  });
  return graph.Apply(op, std::span(terms).first(operands.size()));
}

Term Power(Operand base, Term exponent) {
  Graph& graph = *exponent.graph;
  Term factor = base.term.graph != nullptr ? base.term : graph.Constant(base.number);
  const double known = exponent.constant().value_or(portable::kMostSquaredPower + 1);
  if (known == 0.5) return Apply(Op::kSqrt, {factor});
  if (!(std::abs(known) <= portable::kMostSquaredPower) || known != std::floor(known))
    return Apply(Op::kPower, {factor, exponent, Apply(Op::kLog2, {Abs(factor)})});
  // The same products as kPower would make.
  Term product = graph.Constant(1);
  for (auto left = static_cast<int>(std::abs(known)); left > 0; left /= 2) {
    if (left % 2 == 1) product = product * factor;
    if (left > 1) factor = factor * factor;
  }
  return known < 0 ? 1 / product : product;
}

bool ReadsOtherLanes(Term value) {
  std::vector<bool> needed(value.id + 1);
  needed.back() = true;
  for (int id = value.id; id >= 0; --id) {
    const Node& node = value.graph->nodes()[id];
    if (!needed[id] || node.rate != Rate::kVarying) continue;
    if (ReadsAcross(node.op)) return true;
    for (const int operand : node.operands) {
      if (operand >= 0) needed[operand] = true;
    }
  }
  return false;
}

Term SumOfCopies(Term value) {
  const double copies = value.graph->copies();
  if (value.node().domain == Domain::kUniform) return value * copies;
  return Apply(Op::kSum, {value, 0, copies});
}

}  // namespace temblor::expression
