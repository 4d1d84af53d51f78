#include "engine/synthesis/ambisonics.h"

namespace temblor {

Harmonics EncodeAmbisonics(Point direction, double spread) {
  // In Ambisonics, x is front and y is left.
  const double x = direction.y, y = -direction.x, z = direction.z;
  const double root3 = std::sqrt(3.0), root15 = std::sqrt(15.0);
  const double root3_8 = std::sqrt(3.0 / 8), root5_8 = std::sqrt(5.0 / 8);
  const double plane_wave[] = {1,
                               y,
                               z,
                               x,
                               root3 * x * y,
                               root3 * y * z,
                               (3 * z * z - 1) / 2,
                               root3 * x * z,
                               root3 * (x * x - y * y) / 2,
                               root5_8 * y * (3 * x * x - y * y),
                               root15 * x * y * z,
                               root3_8 * y * (5 * z * z - 1),
                               z * (5 * z * z - 3) / 2,
                               root3_8 * x * (5 * z * z - 1),
                               root15 * z * (x * x - y * y) / 2,
                               root5_8 * x * (x * x - 3 * y * y)};
  // The mean of each order's Legendre polynomial over the cap.
  const double rim = portable::CosPi(spread / 360);
  const double weights[] = {1, (1 + rim) / 2, rim * (1 + rim) / 2,
                            (1 + rim) * (5 * rim * rim - 1) / 8};
  Harmonics gains{};
  for (int channel = 0; channel < std::ssize(gains); ++channel)
    gains[channel] = static_cast<float>(plane_wave[channel] * weights[OrderOfChannel(channel)]);
  return gains;
}

}  // namespace temblor
