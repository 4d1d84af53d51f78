// A scene's keys may be in any letter case. Only the names that its equations bring keep theirs, so
// that `k` and `K` can be two parameters.
#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "engine/text/setting.h"

namespace temblor {

class KeySpelling {
 public:
  explicit KeySpelling(std::span<const Setting> instruments);

  bool SameKey(string_view a, string_view b) const;

  // Refuses a table, at any depth, that has one key in two spellings.
  absl::Status CheckNoneTwice(const Setting& setting) const;

 private:
  std::vector<std::set<std::string>> exact_;
};

// The name in a key or an address: "mass" in "web.mass[3]".
string_view BareName(string_view key);

}  // namespace temblor
