// What a route writes to its parameter. A level is the route's source, from 0 to 1 across `in`.
#pragma once

#include <optional>

#include "engine/scene/scene.h"

namespace temblor {

double RouteValue(const RouteSpec& route, const Parameter& parameter, double level);

// The same as the level moves from `before`, for a route that must not make the parameter jump from
// `present`. Nothing if it is to stay. A route needs no memory for this: a parameter that it has
// picked up stands where `before` put it.
std::optional<double> TakenOverValue(const RouteSpec& route, const Parameter& parameter,
                                     double present, double before, double level);

}  // namespace temblor
