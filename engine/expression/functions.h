// The operators, and the functions that need nothing but their arguments.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/core/status.h"
#include "engine/expression/graph.h"

namespace temblor::expression {

struct Function {
  string_view name;  // An operator's is its symbol, and a leading minus is "-()".
  size_t least_arguments;
  size_t most_arguments;
  Term (*build)(std::span<const Term> arguments);
};

// Null if there is none.
const Function* FindFunction(string_view name);

// Those that a person can call, with the ones that know of copies and chance.
const std::vector<std::string>& FunctionNames();

}  // namespace temblor::expression
