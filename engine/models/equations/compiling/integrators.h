#pragma once

#include <vector>

#include "engine/models/equations/compiling/lowering.h"

namespace temblor::equations {

// Every state one `dt` after `now`, before any event: the flows by the system's method, and the
// maps.
std::vector<Term> Integrate(const System& system, const Moment& now, Lowering& lowering);

}  // namespace temblor::equations
