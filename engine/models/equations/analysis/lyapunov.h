#pragma once

#include "engine/models/equations/analysis/survey.h"

namespace temblor::equations {

// The largest Lyapunov exponent.
struct Exponent {
  // Whether it is clearly so. On a regular orbit too, a separation swells and shrinks, or grows in
  // proportion to the time.
  bool positive() const { return per_step > 3 * error && per_step * steps > 5; }
  bool negative() const { return -per_step > 3 * error && -per_step * steps > 5; }

  double per_step = 0;
  double error = 0;   // The standard error of that.
  int64_t steps = 0;  // That it is the mean of.
  // Events reset states at whole steps, so the exponent misses how their timing shifts.
  bool rough = false;
};

// By Benettin's method, from the end of the transient. None if the states are all whole numbers, or
// if a small difference is wiped out altogether.
std::optional<Exponent> MeasureExponent(Subject& subject, const Survey& survey,
                                        const Effort& effort);

}  // namespace temblor::equations
