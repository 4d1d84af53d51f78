// The way from one value to another, for a route or a fade.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor {

// States hold these numbers.
enum class Curve : uint8_t { kLinear, kExponential, kSquare, kRoot, kSmooth };

// In that order.
const std::vector<std::string>& CurveNames();
inline string_view NameOf(Curve curve) { return CurveNames()[static_cast<size_t>(curve)]; }
// An empty name is the linear one.
absl::StatusOr<Curve> CurveNamed(string_view name);

// `level` is from 0 to 1. An exponential curve is straight unless both ends are above 0.
double Interpolate(Curve curve, double from, double to, double level);

}  // namespace temblor
