// What to say of a name that equations do not know.
#pragma once

#include <span>

#include "engine/models/equations/reading/system.h"

namespace temblor::equations {

// `arguments` are those of the function that it stands in.
absl::Status UnknownName(const Name& name, const System& system, std::span<const Name> arguments,
                         const SourceFinder& find_source);

absl::Status UnknownFunction(const Expression& call, const System& system,
                             std::span<const Name> arguments);

}  // namespace temblor::equations
