#pragma once

#include <string>
#include <vector>

namespace temblor::cli {

// Prints rows in aligned columns on standard output.
void PrintTable(std::vector<std::vector<std::string>> rows);

}  // namespace temblor::cli
