#pragma once

#include <optional>
#include <string>

#include "engine/room/triangulation.h"

namespace temblor {

// A sentence if DBAP would suit these speakers better than VBAP, which takes them all to be around
// one listener, and knows only their directions.
std::optional<std::string> WhyDbapSuits(const Layout& layout, const Triangulation& triangulation);

}  // namespace temblor
