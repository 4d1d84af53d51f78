// Which of a table's columns to listen to.
#pragma once

#include <optional>

#include "engine/table/data_table.h"

namespace temblor::cli {

// By its name, its header or its number in the file.
absl::StatusOr<int> FindColumn(const DataTable& table, string_view name);

// The first that looks like a measurement: not a constant, a count of rows, a part of a date, a
// place or an error bar.
int LikeliestMeasurement(const DataTable& table);

// A column whose name is one of these.
std::optional<int> ColumnNamed(const DataTable& table, std::initializer_list<string_view> names);

// Counts no further than `most`.
int DistinctValues(const DataColumn& column, int most);

// Whether the rows come at uneven times, and each tells little of the next.
bool LooksLikeEvents(const DataTable& table, const DataColumn& column);

}  // namespace temblor::cli
