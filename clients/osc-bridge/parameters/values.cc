#include "clients/osc-bridge/parameters/values.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "clients/osc-bridge/parameters/fader_curve.h"
#include "engine/core/names.h"

namespace temblor::osc {
namespace {

double Nearest(double number, double min, double max, std::string& note) {
  if (!(number < min || number > max)) return number;
  const double nearest = std::clamp(number, min, max);
  note = absl::StrCat("it takes from ", FormatNumber(min), " to ", FormatNumber(max), ", so ",
                      FormatNumber(number), " became ", FormatNumber(nearest));
  return nearest;
}

}  // namespace

bool IsLevel(const v1::ParameterDescription& parameter) { return parameter.unit() == "dB"; }

Argument ArgumentFor(const v1::ParameterDescription& parameter, Form form, double value) {
  if (form == Form::kFader) return static_cast<float>(FaderCurve(parameter).ShareOf(value));
  if (parameter.type() == v1::ParameterDescription::REAL) return static_cast<float>(value);
  if (value >= 0 && value < parameter.choices_size())
    return parameter.choices(static_cast<int>(value));
  if (std::abs(value) > std::numeric_limits<int32_t>::max()) return value;
  return static_cast<int32_t>(value);
}

absl::StatusOr<double> ValueFor(const v1::ParameterDescription& parameter, Form form, double number,
                                std::string& note) {
  const bool is_level = form == Form::kPlain && IsLevel(parameter);
  // Silence is minus infinity in decibels.
  if (!std::isfinite(number) && !(is_level && number < 0))
    return Invalid("it takes a finite number, not ", FormatNumber(number));
  if (form == Form::kFader) {
    constexpr double kOvershoot = 1.01;
    if (IsLevel(parameter) && number > kOvershoot)
      return Invalid("it takes from 0 to 1, not ", FormatNumber(number));
    return FaderCurve(parameter).ValueAt(Nearest(number, 0, 1, note));
  }
  if (is_level && number > parameter.max()) {
    return Invalid("it takes up to ", FormatNumber(parameter.max()), " dB, not ",
                   FormatNumber(number));
  }
  // A fader knows nothing of whole numbers.
  if (parameter.type() != v1::ParameterDescription::REAL) number = std::round(number);
  return Nearest(number, parameter.min(), parameter.max(), note);
}

}  // namespace temblor::osc
