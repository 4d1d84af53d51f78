// The bifurcation diagram and the Lyapunov exponent of Miki's Fig. 7, one λ at a time.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/models/scratch/settings.h"

namespace temblor::scratch {

// Of the orbit from x0, once it has settled.
struct Analysis {
  double lambda = 0;
  double lyapunov = 0;             // Per logistic value. Above 0, the orbit is chaotic.
  std::optional<int> period;       // In logistic values, if it repeats within 256 of them.
  std::optional<double> pitch_hz;  // How often the wave repeats, with its sticking, if it moves.
  std::vector<double> values;      // Those of one period, or else 256, in ascending order.
};

// `lambda` takes the place of the one in `settings`.
Analysis Analyze(const Settings& settings, double lambda, int64_t iterations);

}  // namespace temblor::scratch
