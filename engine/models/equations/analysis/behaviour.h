#pragma once

#include "engine/models/equations/analysis/window.h"

namespace temblor::equations {

// What a state or a helper does after the transient, over all copies.
struct Behaviour {
  enum class Kind {
    kConstant,
    kOscillating,
    kIrregular,
    kGrowing,     // Upward or downward.
    kUnresolved,  // It moves, but the window does not hold enough of that.
    kRestarting,  // Its cycles would be only those of blowing up.
    kNotFinite,
  };

  bool oscillates() const { return kind == Kind::kOscillating || kind == Kind::kIrregular; }

  Kind kind = Kind::kUnresolved;  // That of most of the copies that move.
  Range range;
  Range whole_range;  // With the transient.
  double mean = 0;
  bool always_finite = true;
  bool whole_numbers = false;
  bool fading = false;  // Most copies swing less and less.
  // In steps: the median of the copies', and their range. A constant's is that with which it rang.
  std::optional<double> period;
  Range periods;
  int64_t cycles = 0;            // The median of the copies'.
  std::optional<double> growth;  // In a step: the median of the copies'.
};

// `variable` counts the states and then the helpers.
Behaviour Classify(const Plan& plan, const Window& window, size_t variable,
                   const Range& whole_range);

// `values` is not empty. Of two in the middle, the lower.
double Median(std::vector<double> values);

}  // namespace temblor::equations
