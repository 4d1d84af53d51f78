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
  void Transfer(StateArchive& archive) { archive.Fields(phases_); }

 private:
  const Value& steady_;
  const Value& amplitude_;
  const Value& hz_;
  ChangeDetector changes_;
  Field force_;
  std::vector<uint32_t> phases_;  // In turns of 2^32, as far as the last particle that is driven.
};

}  // namespace temblor::lattice
