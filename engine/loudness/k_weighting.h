#pragma once

#include <array>

#include "engine/core/padded_vector.h"

namespace temblor {

// BS.1770's filter for many channels at once. In the same pass it finds what bounds their true
// peaks. Each member has a value for each channel.
struct KWeighting {
  explicit KWeighting(int channels);

  // Takes a tick of interleaved frames, and reads up to kMaxLanes samples beyond them.
  void Process(const float* frames);

  int channels;
  PaddedVector<float> energy;     // The sum of the filtered samples' squares, until it is cleared.
  PaddedVector<float> peak;       // The largest magnitude in the last tick,
  PaddedVector<float> curvature;  // and the largest second difference.
  std::array<PaddedVector<float>, 6> state;
};

}  // namespace temblor
