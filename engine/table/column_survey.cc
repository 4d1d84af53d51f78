#include "engine/table/column_survey.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/table/date_time.h"
#include "engine/table/number.h"
#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

TimeText TextOfCell(string_view cell) {
  if (MeansGap(cell)) return TimeText::kNone;
  if (ParseNumber(cell)) return TimeText::kNumbers;
  const std::optional<WrittenTime> time = ParseTime(cell);
  if (!time) return TimeText::kOther;
  if (time->date == WrittenTime::Date::kNone) return TimeText::kClocks;
  return time->clock_fields > 0 ? TimeText::kDatesAndClocks : TimeText::kDates;
}

}  // namespace

TimeText SurveyColumn(const Grid& grid, size_t column) {
  std::array<size_t, 6> counts = {};
  for (size_t row = 0; row < grid.rows();) {
    const TimeText text = TextOfCell(grid.At(row, column));
    ++counts[static_cast<int>(text)];
    row += 1 + (text == TimeText::kNone ? 0 : grid.rows() / kRowsSurveyed);
  }
  auto& [gaps, numbers, clocks, dates, dates_and_clocks, others] = counts;
  gaps = 0;
  // Some programs leave out the clock at midnight.
  if (dates_and_clocks > 0) dates_and_clocks += std::exchange(dates, 0);
  return static_cast<TimeText>(std::ranges::max_element(counts) - counts.begin());
}

}  // namespace temblor::tabular
