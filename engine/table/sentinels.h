// Numbers such as -999 that stand for a gap.
#pragma once

#include "engine/table/number_column.h"

namespace temblor::tabular {

// Makes gaps of those that the settings name, or else of the unmistakable ones. Warns of these, and
// of those that it keeps in doubt.
void RemoveSentinels(const ColumnCells& cells, const Settings& settings, Numbers& numbers,
                     Remarks& remarks);

}  // namespace temblor::tabular
