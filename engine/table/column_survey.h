#pragma once

#include "engine/table/grid.h"

namespace temblor::tabular {

inline constexpr size_t kRowsSurveyed = 200;

enum class TimeText { kNone, kNumbers, kClocks, kDates, kDatesAndClocks, kOther };
// What most of a column's cells are.
TimeText SurveyColumn(const Grid& grid, size_t column);

}  // namespace temblor::tabular
