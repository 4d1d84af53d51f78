// What the words in front of a number say of whether it is a distance.
#pragma once

#include <span>
#include <string>

#include "sensor-gateway/formats/fields.h"
#include "sensor-gateway/formats/parsed_reading.h"

namespace temblor::gateway {

using Basis = Notation::Basis;
using Words = std::span<const std::string>;

bool OnlyMeansDistance(Words label);

// For a label that names no sensor.
Basis BasisOf(Words label);

// Whether it could stand in any sketch, and so is not some sensor's name: "Sensor 1".
bool IsGeneric(Words label);

// Sketches print their settings as they start, and those are lengths too. Others print error codes.
absl::Status CheckIsMeasurement(const Field& field);

// How sure it is that a group which names no sensor is a distance.
enum class Likelihood { kNone, kPossible, kStated };

Likelihood LikelihoodOf(Fields group);

// Whether the groups are one reading after another: "Distance: 68 cm; Distance: 69 cm".
bool IsSeries(std::span<const Fields> groups);

}  // namespace temblor::gateway
