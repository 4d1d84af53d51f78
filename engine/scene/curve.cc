#include "engine/scene/curve.h"

#include <cmath>

#include "engine/core/names.h"
#include "engine/math/portable.h"

namespace temblor {

const std::vector<std::string>& CurveNames() {
  static const std::vector<std::string> names = {"linear", "exponential", "square", "root",
                                                 "smooth"};
  return names;
}

absl::StatusOr<Curve> CurveNamed(string_view name) {
  if (name.empty()) return Curve::kLinear;
  ASSIGN_OR_RETURN(const int index, FindName("curve", name, CurveNames()));
  return static_cast<Curve>(index);
}

double Interpolate(Curve curve, double from, double to, double level) {
  switch (curve) {
    case Curve::kLinear:
      break;
    case Curve::kExponential:
      if (from <= 0 || to <= 0) break;
      return portable::Exp(portable::Log(from) * (1 - level) + portable::Log(to) * level);
    case Curve::kSquare:
      level *= level;
      break;
    case Curve::kRoot:
      level = std::sqrt(level);
      break;
    case Curve::kSmooth:
      level = level * level * (3 - 2 * level);
      break;
  }
  return from + (to - from) * level;
}

}  // namespace temblor
