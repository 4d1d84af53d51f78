// Names as people type them: in any letter case, and sometimes misspelt.
#pragma once

#include <concepts>
#include <span>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor {

// Whether two names are equal but for letter case, and `-` for `_`.
bool SameName(string_view a, string_view b);

// The spelling that all such equal names share, for the key of a map.
std::string FoldedName(string_view name);
// The same, but in its own letter case.
std::string WithUnderscores(string_view name);

// Refuses a name that could not stand in an address such as `sand.h`, or in a sensor's message.
absl::Status CheckName(string_view name);

// Outside text in quotes, fit for one line of a message: shortened, without control characters.
std::string Quoted(string_view text);

// The shortest decimal that reads back as the same number.
std::string FormatNumber(double number);

// "1 channel" or "2 channels".
std::string Counted(std::integral auto count, string_view thing) {
  return absl::StrCat(count, " ", thing, count == 1 ? "" : "s");
}

// The one of `known` that is a slip or two away from `name`, or null.
const std::string* LikelyMeant(string_view name, std::span<const std::string> known);

// The index of `name` among `known`, where an exact match comes first. Or else an error that calls
// it an unknown `what`, suggests the nearest name and lists the others.
absl::StatusOr<int> FindName(string_view what, string_view name,
                             std::span<const std::string> known);

template <typename Things>
std::vector<std::string> NamesOf(const Things& things) {
  std::vector<std::string> names;
  names.reserve(things.size());
  for (const auto& thing : things) names.emplace_back(thing.name);
  return names;
}

// FindName among things that have a `name`.
template <typename Things>
absl::StatusOr<int> FindNamed(string_view what, string_view name, const Things& things) {
  for (size_t i = 0; i < things.size(); ++i) {
    if (things[i].name == name) return static_cast<int>(i);
  }
  return FindName(what, name, NamesOf(things));
}

}  // namespace temblor
