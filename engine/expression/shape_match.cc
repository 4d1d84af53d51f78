#include "engine/expression/shape_match.h"

#include <algorithm>
#include <utility>

namespace temblor::expression {
namespace {

// In its first two operands.
bool Commutes(Op op) {
  return op == Op::kAdd || op == Op::kMultiply || op == Op::kMultiplyAdd ||
         op == Op::kMultiplySubtract;
}

bool MatchPart(const Shape& shape, int index, std::span<const Node> nodes, int id,
               ShapeMatch& match) {
  const Shape::Part& part = shape.parts[index];
  const Node& node = nodes[id];
  if (part.op != Op::kVariable && part.op != node.op) return false;
  if (part.is_operand()) {
    const int operand = part.op == Op::kBroadcast ? node.operands[0] : id;
    const int before = std::exchange(match.operands[part.operand], operand);
    return before < 0 || before == operand;
  }
  match.covered.push_back(id);
  const auto match_in_order = [&](std::array<int, 3> operands) {
    ShapeMatch tried = match;
    for (int k = 0; k < 3 && operands[k] >= 0; ++k) {
      if (!MatchPart(shape, shape.Child(index, k), nodes, operands[k], tried)) return false;
    }
    match = std::move(tried);
    return true;
  };
  const auto [a, b, c] = node.operands;
  return match_in_order({a, b, c}) || (Commutes(node.op) && match_in_order({b, a, c}));
}

}  // namespace

std::optional<ShapeMatch> MatchShape(const Shape& shape, std::span<const Node> nodes, int root) {
  ShapeMatch match;
  if (!MatchPart(shape, 0, nodes, root, match)) return std::nullopt;
  std::ranges::sort(match.covered);
  match.covered.erase(std::unique(match.covered.begin(), match.covered.end()), match.covered.end());
  return match;
}

}  // namespace temblor::expression
