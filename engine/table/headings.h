// From the rows above a table's body to its columns' headers, units and names.
#pragma once

#include <set>

#include "engine/table/grid.h"
#include "engine/table/outline.h"

namespace temblor::tabular {

absl::StatusOr<std::vector<Grid::Column>> ReadHeadings(const Outline& outline,
                                                       const Settings& settings, Remarks& remarks);

// "depth" for "Depth (km)". It may be empty.
std::string NameOfHeader(string_view header);

// Gives out names that differ from one another, and from a table's own outputs.
class UniqueNames {
 public:
  std::string Take(const std::string& wanted);

 private:
  std::set<std::string> taken_ = {"row", "progress"};
};

}  // namespace temblor::tabular
