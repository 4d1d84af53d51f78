// Readings in text, as sketches print them: "entrance 87", "Distance: 42,5 cm", "16in, 42cm".
#pragma once

#include <optional>
#include <vector>

#include "engine/core/status.h"
#include "sensor-gateway/formats/reading.h"

namespace temblor::gateway {

// Whether there are no control characters but those of spacing.
bool IsText(string_view bytes);

// The centimetres in the unit that `word` names.
std::optional<double> UnitCm(string_view word);

// Whether `word` says only that a distance follows, and not whose.
bool MeansDistance(string_view word);

// Every reading of a message, in order. A line that is not clear gives one error in their place.
std::vector<absl::StatusOr<Reading>> ParseText(string_view text);

// Text that holds exactly one reading.
absl::StatusOr<Reading> ParseOneReading(string_view text);

}  // namespace temblor::gateway
