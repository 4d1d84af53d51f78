// The sampler's inner loops, each over one tick's frames. Their results are not state.
#pragma once

#include "engine/voices/sinc_filter.h"

namespace temblor {

// A path through samples: frame t is at start + t·ratio + t(t−1)/2·bend.
struct Sweep {
  double start = 0;
  double ratio = 0;
  double bend = 0;

  double At(int frame) const { return start + frame * (ratio + (frame - 1) * bend / 2); }
};

// `samples` must reach more than half of the filter's taps beyond the sweep on either side, and
// the sweep must stay above 0.
void Resample(const float* samples, const Sweep& sweep, const SincFilter& filter, float* frames);

// Applies raised-cosine edges of `fade` frames, to a note that began `elapsed` frames before the
// first and ends `left` frames after it.
void ApplyEdges(double elapsed, double left, double fade, float* frames);

// Fades from `old_frames` to `frames`, in tick number `tick` of `ticks`, counting from 0.
void Crossfade(const float* old_frames, int tick, int ticks, float* frames);

}  // namespace temblor
