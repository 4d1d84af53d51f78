#pragma once

#include <cstdint>

#include "engine/core/state_archive.h"

namespace temblor {

// Vigna's SplitMix64: eight bytes of state, and the same numbers everywhere.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t Next() {
    uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  double Unit() { return static_cast<double>(Next() >> 11) * 0x1p-53; }  // [0, 1)
  double Between(double low, double high) { return low + (high - low) * Unit(); }
  int Below(int count) { return static_cast<int>(Next() % static_cast<uint64_t>(count)); }

  void Transfer(StateArchive& archive) { archive.Field(state_); }

 private:
  uint64_t state_;
};

}  // namespace temblor
