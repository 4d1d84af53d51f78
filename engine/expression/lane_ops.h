#pragma once

#include <cstddef>

#include "engine/expression/program.h"

namespace temblor::expression {

// Runs an instruction that has no vector form over `lanes` lanes, with its places given as
// pointers.
void RunLaneOp(const Program& program, const Instruction& instruction, size_t lanes, double* out,
               const double* a, const double* b, const double* c);

}  // namespace temblor::expression
