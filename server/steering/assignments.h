// Parameters as lines such as "sand.h=2", which is how the log keeps them between sessions.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/timeline/part.h"

namespace temblor::server {

// "[1, 2.5]".
std::string FormatList(std::span<const double> items);

// The lines that give one live parameter its present value, or hand it back to the combinations.
std::string WriteAssignments(const Part& part, string_view parameter);
// The same for all of them.
std::string WriteLiveAssignments(const Part& part);

absl::StatusOr<std::vector<Input>> ReadAssignments(const Scene& scene, string_view lines);

}  // namespace temblor::server
