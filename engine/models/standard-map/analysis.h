// What a given K and starting point will sound like, found by following the orbit.
#pragma once

#include <cstdint>
#include <string>

#include "engine/core/status.h"
#include "engine/models/standard-map/orbit.h"

namespace temblor::standard_map {

enum class OrbitKind { kRotating, kIsland, kChaotic };

// "rotating", "island" or "chaotic".
std::string NameOf(OrbitKind kind);

struct Analysis {
  Orbit start;
  OrbitKind kind = OrbitKind::kRotating;
  // The rate at which x goes round, or swings if it stays on one side. Of a chaotic orbit it is the
  // mean speed, which is heard as a pitch only while the speed varies little.
  double pitch_hz = 0;
  double lyapunov = 0;  // Per step. A regular orbit's shrinks as ln(steps) / steps.
};

struct Experiment {
  double k = 0;
  double rate_hz = 0;
  int64_t steps = 1000000;

  Analysis Analyze(const Orbit& start) const;
  // A regular orbit within two cents of the pitch, which starts at `x0` if one does. NotFound tells
  // how near the search came.
  absl::StatusOr<Analysis> FindPitch(double pitch_hz, double x0) const;
};

}  // namespace temblor::standard_map
