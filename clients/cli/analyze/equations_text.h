#pragma once

#include <nlohmann/json.hpp>

namespace temblor::cli {

// Prints what AnalyzeEquations gave, so that a person sees nothing that a program cannot.
void PrintEquationsReport(const nlohmann::ordered_json& report);

}  // namespace temblor::cli
