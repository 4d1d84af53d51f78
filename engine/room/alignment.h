// Makes a room's speakers seem equally far away.
#pragma once

#include <string>

#include "engine/room/layout.h"

namespace temblor {

// What brings a speaker to the distance of the farthest.
struct Alignment {
  double delay_s = 0;
  double gain = 1;
};

// Refuses a layout that lacks the distance of a panned speaker, unless it has no distances at all.
absl::Status CheckAlignable(const Layout& layout);

// A speaker with no distance is left as it is.
Alignment AlignmentOf(const Speaker& speaker, const Layout& layout);

// A sentence on the most that it does.
std::string DescribeAlignment(const Layout& layout);

}  // namespace temblor
