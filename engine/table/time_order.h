// Times that go back: at midnight, in autumn, at a restart, or because the rows are in no order.
#pragma once

#include "engine/table/row_times.h"

namespace temblor::tabular {

// Makes the times run on wherever it is the clock that went back, and not the rows.
void Unwrap(const TimeSource& source, RowTimes& times);

// The rows that have a time, in its order. Those of one time keep the file's.
std::vector<uint32_t> SortRows(const RowTimes& times);

// Says how the file's order differs from that of the times.
void ReportOrder(const TimeSource& source, const RowTimes& times);

// The first row whose time goes back, unless all of them do.
std::optional<size_t> FindDisorder(const RowTimes& times);

}  // namespace temblor::tabular
