#pragma once

#include <optional>
#include <string>

#include "engine/room/triangulation.h"

namespace temblor {

// A sentence if DBAP would suit these speakers better than VBAP, which takes them all to be around
// one listener, and knows only their directions.
std::optional<std::string> WhyDbapSuits(const Layout& layout, const Triangulation& triangulation);

// The same if the speakers are too far from level for the ring law, which ignores their height.
std::optional<std::string> WhyNotRing(const Layout& layout);

// The same if they all lie in one quarter, as when they were measured from a corner of the room.
std::optional<std::string> WhyNotFromListener(const Layout& layout);

// The same if they are so far away that the numbers may be centimetres.
std::optional<std::string> WhyNotMetres(const Layout& layout);

}  // namespace temblor
