// An input's numbers, as the log's `numbers` column holds them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::server {

// "[0.5,2]", which reads back bit for bit, and which SQLite's JSON functions take.
std::string FormatNumbers(const std::vector<double>& numbers);
std::optional<std::vector<double>> ParseNumbers(string_view text);

}  // namespace temblor::server
