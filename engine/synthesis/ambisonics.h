// Ambisonics in the AmbiX convention: channels in ACN order, with SN3D weights.
#pragma once

#include <array>

#include "engine/room/point.h"

namespace temblor {

inline constexpr int kMaxAmbisonicOrder = 3;

constexpr int AmbisonicChannels(int order) { return (order + 1) * (order + 1); }

// The order that brings a channel, which counts from 0.
constexpr int OrderOfChannel(int channel) {
  int order = 0;
  while (AmbisonicChannels(order) <= channel) ++order;
  return order;
}

using Harmonics = std::array<float, AmbisonicChannels(kMaxAmbisonicOrder)>;

// The gains of a voice that evenly fills a cap, `spread` degrees wide, around a unit vector.
Harmonics EncodeAmbisonics(Point direction, double spread);

}  // namespace temblor
