#pragma once

#include <string>
#include <vector>

#include "engine/core/status.h"
#include "sensor-gateway/formats/reading.h"

namespace temblor::gateway {

struct OscReading {
  std::string address;
  absl::StatusOr<Reading> reading;
};

bool IsOsc(string_view packet);

// A message, or those of a bundle in order. Time tags are ignored: a board has no clock to trust.
absl::StatusOr<std::vector<OscReading>> ParseOsc(string_view packet);

}  // namespace temblor::gateway
