#pragma once

#include <cstdint>
#include <vector>

#include "engine/models/lattice/change_detector.h"
#include "engine/models/lattice/shape.h"

namespace temblor::lattice {

// The forces from outside: a steady one and a periodic one on each particle.
class Forcing {
 public:
  // `parameters` must outlive this.
  explicit Forcing(const Parameters& parameters);

  // Damping makes a lattice forget where it started, but not how its drives stand to one another.
  // Those of one frequency stay in step.
  void MoveStart(uint64_t seed);
  void Changed(const Shape& shape);
  // Runs one tick, and gives the forces at the middle of it.
  const Field& Advance();
  void Transfer(StateArchive& archive);

 private:
  struct Drive {
    uint32_t phase = 0;  // In turns of 2^32.
    uint32_t half_step = 0;
    double steady = 0;
    double amplitude = 0;

    bool operator==(const Drive&) const = default;
  };
  // Neighbours that are driven alike.
  struct Run {
    Drive drive;
    size_t count = 0;
  };

  // From the runs to phases_, and back with the present parameters.
  void SplitRuns();
  void JoinRuns();

  const Value& steady_;
  const Value& amplitude_;
  const Value& hz_;
  ChangeDetector changes_;
  Shape shape_;
  Field force_;
  std::vector<Run> runs_;         // As far as the last particle that is driven.
  std::vector<uint32_t> phases_;  // Of each of those particles, between a split and a join.
};

}  // namespace temblor::lattice
