#pragma once

#include <array>

#include "engine/synthesis/signal.h"

namespace temblor {

inline void Butterfly(Signal& __restrict a, Signal& __restrict b) {
  for (int t = 0; t < kFramesPerTick; ++t) {
    const float sum = a[t] + b[t];
    b[t] = a[t] - b[t];
    a[t] = sum;
  }
}

// Mixes each of a power-of-two count of signals into every other, and raises the power by the
// count.
template <size_t kCount>
void Hadamard(std::array<Signal, kCount>& signals) {
  for (size_t span = 1; span < kCount; span *= 2) {
    for (size_t i = 0; i < kCount; ++i) {
      if ((i & span) == 0) Butterfly(signals[i], signals[i + span]);
    }
  }
}

}  // namespace temblor
