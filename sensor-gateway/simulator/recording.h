#pragma once

#include <chrono>
#include <vector>

#include "engine/core/status.h"
#include "sensor-gateway/formats/reading.h"

namespace temblor::gateway {

struct Ping {
  std::chrono::duration<double> time;  // Since the first.
  Echo echo;
};

// Someone who stands at `cm` for a while, with nothing in range before and after.
std::vector<Ping> Visit(double cm, std::chrono::duration<double> stay);

// CSV with a header that names a column of distances by its unit ("cm", "distance_mm"), and
// perhaps one of times ("seconds", "ms"). An error begins with the number of its line.
absl::StatusOr<std::vector<Ping>> ParseRecording(string_view text);

}  // namespace temblor::gateway
