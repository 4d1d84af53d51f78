#pragma once

#include <span>

#include "engine/expression/graph.h"

namespace temblor::expression {

// Makes a routine of each list of stores. What they need that cannot vary is hoisted out, into the
// program's own two routines. Nothing here changes the order of any arithmetic.
//
// Look at Program::memory before running it: past 2^32, its places are wrong.
Program Compile(const Graph& graph, std::span<const Stores> routines);

}  // namespace temblor::expression
