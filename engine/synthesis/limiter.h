#pragma once

#include <vector>

#include "engine/synthesis/frame_block.h"

namespace temblor {

// The limiter holds the sound back by this much to see peaks coming. Every speaker has the same
// delay.
inline constexpr Ticks kLookAhead{3};
inline constexpr float kCeiling = 0.98F;

// Keeps each channel under the ceiling, and leaves a quieter one untouched, bit for bit.
class Limiter {
 public:
  explicit Limiter(int channels);

  // Takes the tick in `block`, and leaves there the one from kLookAhead earlier.
  void Process(FrameBlock& block);

 private:
  struct Waiting {
    FrameBlock block;
    PaddedVector<float> allowed;  // The most gain that each channel can take.
  };

  std::vector<Waiting> waiting_;  // The oldest first, and then a spare.
  PaddedVector<float> gain_;
  PaddedVector<float> last_gain_;
};

}  // namespace temblor
