// The analysis of an instrument of equations, in the units that a person needs.
#pragma once

#include <optional>
#include <string>

#include <nlohmann/json.hpp>

#include "engine/scene/scene.h"

namespace temblor::cli {

// What --json prints. docs/reference/equations.md lists the keys.
absl::StatusOr<nlohmann::ordered_json> AnalyzeEquations(const InstrumentSpec& spec,
                                                        std::optional<int64_t> steps);

}  // namespace temblor::cli
