// FracWave's eight maps of the plane.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace temblor::fracwave {

// The first three are those that Manzolli prints; the others are our choice.
enum class Map { kSine, kHopalong, kRoot, kHenon, kLozi, kIkeda, kDeJong, kClifford };

std::vector<std::string> MapNames();

struct Point {
  double x = 0;
  double y = 0;
};

struct Coefficients {
  double a = 0;
  double b = 0;
  double c = 0;
};

// Those with which a map is usually shown. Most others make `henon` and `lozi` diverge.
Coefficients UsualCoefficients(Map map);

// The point after the `k`th, counting from 0.
Point Iterate(Map map, const Coefficients& coefficients, Point point, int64_t k);

}  // namespace temblor::fracwave
