// What the reports of `temblor sessions` have in common.
#pragma once

#include <string>

#include <nlohmann/json.hpp>

#include "engine/core/time.h"

namespace temblor::cli {

void PrintLogJson(const nlohmann::ordered_json& value);

// "90.500", as `--from` takes it.
std::string TickAsSeconds(int64_t tick);
// "2:05:09", or "3 d 2:05:09".
std::string FormatPlayingTime(Ticks length);
// A mark for each visitor, or fewer if the `most` in any row would be too many.
std::string BarOf(int64_t visitors, int64_t most);

}  // namespace temblor::cli
