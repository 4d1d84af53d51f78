// Makes a distance of a line's fields: "entrance 87", "Distance: 42,5 cm", "16in, 42cm".
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sensor-gateway/formats/fields.h"
#include "sensor-gateway/formats/reading.h"

namespace temblor::gateway {

// "distance" and "mm" for "distance_mm". A word with no such ending has no unit.
std::pair<string_view, string_view> SplitUnitSuffix(string_view word);

// Moves the unit out of a label such as "distance_mm" or "Inches".
void SeparateLabelUnit(Field& field);

// Takes away each distance after which the board reports a failure: "status: signal fail".
void VoidFailedDistances(std::span<Field> fields);

bool HasLengthUnit(const Field& field);
// A temperature, say, or a distance in feet.
bool HasOtherUnit(const Field& field);

// Whether two distances in centimetres may be one, printed in two units.
bool SameDistance(double a, double b);

// Divides a line at each label, unless that is the one before with another unit.
// A fault does not reach beyond a ";".
std::vector<std::span<const Field>> GroupByLabel(std::span<const Field> fields);

// The one distance that `fields` give, in however many units. `selectable` is whether a sensor's
// label or field could choose among them, as it cannot in a table's cell or in JSON.
absl::StatusOr<Reading> ToReading(std::span<const Field> fields, bool selectable = true);

// Text that holds exactly one reading.
absl::StatusOr<Reading> ParseOneReading(string_view text);

}  // namespace temblor::gateway
