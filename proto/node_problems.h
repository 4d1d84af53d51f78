#pragma once

namespace temblor {

// How the problem of a node that keeps coasting begins, in every version. The server goes by it to
// make one alarm of the two.
inline constexpr char kLateBlocksProblem[] = "blocks keep arriving too late";

}  // namespace temblor
