#pragma once

#include <span>
#include <vector>

#include <absl/functional/function_ref.h>

#include "audio-node/sound/polyphase_filter.h"

namespace temblor::node {

// Reads the engine's signal at a changing speed, and knows its position to a small fraction of a
// frame. The first frame out is the first frame in: the filter has no delay to allow for.
class Resampler {
 public:
  // Gives some more interleaved frames, which must last until it is called again.
  using Source = absl::FunctionRef<std::span<const float>()>;

  // For a device of this rate.
  Resampler(int channels, int rate);

  // Fills `out`, moving on through the source at `speed` times its own rate, which is near 1.
  // Between two samples at full scale the wave may be above it, and is then clipped.
  void Read(double speed, Source source, std::span<float> out);

  // The frames taken from the source that lie beyond the next one out.
  double buffered_frames() const { return static_cast<double>(frames_ - lead_in()) - position_; }

 private:
  // The frames before a position that the filter reads.
  size_t lead_in() const { return filter_.taps() / 2 - 1; }

  size_t channels_;
  int rate_;
  PolyphaseFilter filter_;
  size_t frames_;               // From the first that the filter still needs.
  std::vector<float> samples_;  // Those frames, and then room for a vector to overrun them.
  double position_ = 0;         // Of the next frame out, from 0 up to 1.
};

}  // namespace temblor::node
