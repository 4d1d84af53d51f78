#pragma once

#include <cmath>

#include "engine/math/portable.h"

namespace temblor {

// In metres from the listener: x is right, y is front and z is up.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;

  // `angle` is in degrees clockwise from the front, and `elevation` in degrees upward.
  static Point At(double angle, double elevation, double distance = 1) {
    const double flat = distance * portable::CosPi(elevation / 180);
    return {flat * portable::SinPi(angle / 180), flat * portable::CosPi(angle / 180),
            distance * portable::SinPi(elevation / 180)};
  }

  double angle() const { return 180 * portable::Atan2Pi(x, y); }
  double elevation() const { return 180 * portable::Atan2Pi(z, std::sqrt(x * x + y * y)); }
  double distance() const { return std::sqrt(x * x + y * y + z * z); }

  friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Point operator*(double k, Point a) { return {k * a.x, k * a.y, k * a.z}; }
  auto operator<=>(const Point&) const = default;
};

inline double Dot(Point a, Point b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Point Cross(Point a, Point b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
// `point` must not be the origin.
inline Point Unit(Point point) { return (1 / point.distance()) * point; }

}  // namespace temblor
