#pragma once

#include <optional>
#include <span>

namespace temblor::equations {

// In samples. None unless one line of the spectrum has a good part of the power.
std::optional<double> PeriodOfStrongestLine(std::span<const double> samples);

}  // namespace temblor::equations
