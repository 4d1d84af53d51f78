#pragma once

#include "engine/expression/functions.h"
#include "engine/expression/syntax.h"

namespace temblor::expression {

// Refuses a call with too few or too many arguments.
absl::Status CheckArguments(const Expression& call, size_t least, size_t most);

// Of an expression that has no name but pi, such as 8/3 or sqrt(2).
absl::StatusOr<double> ValueOfConstant(const Expression& expression);

}  // namespace temblor::expression
