// Finds a table's separator and header by the shape of its rows, whatever the headings are.
#pragma once

#include "engine/table/sample.h"
#include "engine/table/settings.h"

namespace temblor::tabular {

struct Outline {
  Sample sample;
  const SampleRow* header() const { return header_row ? &sample.rows[*header_row] : nullptr; }

  // These count the sample's rows. Those before the header are titles, and those between it and the
  // body give units or go on with the headings.
  std::optional<size_t> header_row;
  size_t body_row = 0;
};

bool IsUnitsRow(const SampleRow& row);
// As in "country,1990,2000,2010".
bool IsRowOfYears(const SampleRow& row);

absl::StatusOr<Outline> FindOutline(string_view text, const Settings& settings);

}  // namespace temblor::tabular
