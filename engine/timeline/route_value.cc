#include "engine/timeline/route_value.h"

#include <algorithm>

namespace temblor {
namespace {

// A little over one step of a MIDI fader, which may stop short of its ends.
constexpr double kPickupWithin = 0.01;

double ClampBetween(double value, double a, double b) {
  return std::clamp(value, std::min(a, b), std::max(a, b));
}

}  // namespace

double RouteValue(const RouteSpec& route, const Parameter& parameter, double level) {
  return parameter.Nearest(Interpolate(route.curve, route.out_low, route.out_high, level));
}

std::optional<double> TakenOverValue(const RouteSpec& route, const Parameter& parameter,
                                     double present, double before, double level) {
  const auto at = [&](double where) {
    return RouteValue(route, parameter, std::clamp(where, 0.0, 1.0));
  };
  const auto is_met = [&](double value, double low, double high) {
    return value == ClampBetween(value, at(low - kPickupWithin), at(high + kPickupWithin));
  };
  if (route.takeover == RouteSpec::Takeover::kPickup) {
    // A value beyond the route's reach is picked up at the nearer end.
    const double nearest = ClampBetween(present, at(0), at(1));
    if (!is_met(nearest, std::min(before, level), std::max(before, level))) return std::nullopt;
    return at(level);
  }
  if (is_met(present, before, before)) return at(level);
  // The parameter covers the same share of its way to the end as the source does.
  const double end = at(level > before ? 1 : 0);
  if (at(level) == at(before) || end == at(before)) return std::nullopt;
  return parameter.Nearest(end + (present - end) * ((end - at(level)) / (end - at(before))));
}

}  // namespace temblor
