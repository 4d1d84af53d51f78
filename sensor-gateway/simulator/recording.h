#pragma once

#include <chrono>
#include <vector>

#include "engine/table/data_table.h"
#include "engine/text/setting.h"
#include "sensor-gateway/formats/reading.h"

namespace temblor::gateway {

struct Ping {
  std::chrono::duration<double> time;  // Since the first.
  Echo echo;
};

// Someone who stands at `cm` for a while, with nothing in range before and after.
std::vector<Ping> Visit(double cm, std::chrono::duration<double> stay);

// Those of any table, and two for distances that the header does not show.
std::vector<TableKey> RecordingKeys();

// A table with a column of distances, named by its unit ("cm", "distance_mm"), and perhaps times.
// `keys` has any of RecordingKeys(). An error begins with the number of its line. What was left out
// goes to `warnings`.
absl::StatusOr<std::vector<Ping>> ParseRecording(string_view text, const Setting& keys = {},
                                                 std::vector<std::string>* warnings = nullptr);

}  // namespace temblor::gateway
