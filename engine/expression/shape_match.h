#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "engine/expression/graph.h"
#include "engine/expression/shapes.h"

namespace temblor::expression {

struct ShapeMatch {
  // The node for each of the instruction's operands, or −1. A number is not yet broadcast.
  std::array<int, kMostOperands> operands = {-1, -1, -1, -1, -1, -1, -1, -1};
  std::vector<int> covered;  // The nodes that the shape computes, in rising order.
};

// Whether the graph has that shape, with its result at `root`.
std::optional<ShapeMatch> MatchShape(const Shape& shape, std::span<const Node> nodes, int root);

}  // namespace temblor::expression
