#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace temblor {

inline constexpr uint32_t kBuiltInTablesSince = 6;  // The engine revision.

struct BuiltInTable {
  std::string name;
  std::string text;
};

// The files of scenes/tables/, which a scene can name as "built-in:NAME". They do not travel: each
// engine reads its own. So neither their text nor how it is read may ever change.
std::vector<BuiltInTable> BuiltInTables();

}  // namespace temblor
