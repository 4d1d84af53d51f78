#pragma once

#include <span>

#include "engine/core/padded_vector.h"
#include "engine/synthesis/signal.h"

namespace temblor {

// One tick of several channels, frame by frame, with each frame padded so that vectors can run
// across the channels. Filters need that: along time, each sample waits for the last.
class FrameBlock {
 public:
  explicit FrameBlock(int channels)
      : channels_(channels), samples_(kFramesPerTick * PaddedSize(channels)) {}

  int channels() const { return channels_; }
  float* frame(int t) { return samples_.data() + t * PaddedSize(channels_); }
  const float* frame(int t) const { return samples_.data() + t * PaddedSize(channels_); }

  // Takes a signal for each channel.
  void Interleave(std::span<const Signal> signals);
  // Writes the frames with no padding.
  void CopyTo(std::span<float> frames) const;
  // The largest magnitude in each channel.
  void MeasurePeaks(PaddedVector<float>& peaks) const;
  // Ramps each channel's gain across the tick, and keeps it within ±1.
  void ApplyGains(const PaddedVector<float>& from, const PaddedVector<float>& to);

 private:
  int channels_;
  PaddedVector<float> samples_;
};

}  // namespace temblor
