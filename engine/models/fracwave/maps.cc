#include "engine/models/fracwave/maps.h"

#include <cmath>

#include "engine/math/portable.h"

namespace temblor::fracwave {
namespace {

double Sign(double value) { return static_cast<int>(value > 0) - static_cast<int>(value < 0); }

Point Ikeda(const Coefficients& coefficients, Point point) {
  const auto [a, b, c] = coefficients;
  const auto [x, y] = point;
  const double turn = 0.4 - c / (1 + x * x + y * y);
  const double sine = portable::Sin(turn);
  const double cosine = portable::Cos(turn);
  return {a + b * (x * cosine - y * sine), b * (x * sine + y * cosine)};
}

}  // namespace

std::vector<std::string> MapNames() {
  return {"sine", "hopalong", "root", "henon", "lozi", "ikeda", "de-jong", "clifford"};
}

Coefficients UsualCoefficients(Map map) {
  switch (map) {
    case Map::kHenon:
      return {1.4, 0.3, 1};
    case Map::kLozi:
      return {1.7, 0.5, 1};
    case Map::kIkeda:
      return {1, 0.9, 6};
    case Map::kDeJong:
      return {1.4, -2.3, 2.4};
    case Map::kClifford:
      return {-1.4, 1.6, 1};
    default:
      return {2, 1, 0.3};
  }
}

Point Iterate(Map map, const Coefficients& coefficients, Point point, int64_t k) {
  using portable::Cos;
  using portable::Sin;
  const auto [a, b, c] = coefficients;
  const auto [x, y] = point;
  switch (map) {
    case Map::kSine:
      return {y - Sign(b - y) * portable::SinPi(c * static_cast<double>(k)), a - x};
    case Map::kHopalong:
      return {y - Sign(x) * std::sqrt(std::abs(b * x - c)), a - x};
    case Map::kRoot:
      return {y - Sign(x) + std::sqrt(std::abs(b * x - c)), a - x};
    case Map::kHenon:
      return {c - a * x * x + y, b * x};
    case Map::kLozi:
      return {c - a * std::abs(x) + y, b * x};
    case Map::kIkeda:
      return Ikeda(coefficients, point);
    case Map::kDeJong:
      return {Sin(a * y) - Cos(b * x), Sin(c * x) - Cos(b * y)};
    case Map::kClifford:
      return {Sin(a * y) + c * Cos(a * x), Sin(b * x) + c * Cos(b * y)};
  }
  return point;
}

}  // namespace temblor::fracwave
