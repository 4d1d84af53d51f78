// Sorts the lines under a header into the table's rows and all else.
#pragma once

#include "engine/table/grid.h"
#include "engine/table/outline.h"

namespace temblor::tabular {

// Fills a grid that has its columns.
absl::Status ReadBody(string_view text, const Outline& outline, const Settings& settings,
                      Grid& grid, Remarks& remarks);

}  // namespace temblor::tabular
