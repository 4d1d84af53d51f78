#pragma once

#include <memory>
#include <span>

#include <absl/functional/function_ref.h>

#include "audio-node/node.h"

struct SRC_STATE_tag;

namespace temblor::node {

// Reads a signal at any speed, and knows its place in it to a small fraction of a frame. The first
// frame out is the first frame in: the filter has no delay to allow for.
class Resampler {
 public:
  // Gives some more interleaved frames, which must last until it is called again.
  using Source = absl::FunctionRef<std::span<const float>()>;

  // For up to 128 channels.
  Resampler(int channels, Resampling quality);

  // Fills `out`, moving on by `step` frames of the source for each.
  void Read(double step, Source source, std::span<float> out);

  // The frames taken from the source that lie beyond the next one out.
  double frames_in_hand() const { return frames_in_hand_; }

 private:
  int channels_;
  std::unique_ptr<SRC_STATE_tag, SRC_STATE_tag* (*)(SRC_STATE_tag*)> state_;
  std::span<const float> unread_;
  double frames_in_hand_ = 0;
};

}  // namespace temblor::node
