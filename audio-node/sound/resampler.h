#pragma once

#include <memory>
#include <span>
#include <vector>

#include <absl/functional/function_ref.h>

struct _GstAudioResampler;  // NOLINT(bugprone-reserved-identifier): the library's name.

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
  void Read(double speed, Source source, std::span<float> out);

  // The frames taken from the source that lie beyond the next one out.
  double buffered_frames() const { return buffered_frames_; }

 private:
  size_t channels_;
  int rate_;
  std::unique_ptr<_GstAudioResampler, void (*)(_GstAudioResampler*)> state_;
  size_t unfilled_;  // The frames that the filter lacks before it can begin.
  std::vector<float> unread_;
  double buffered_frames_ = 0;
  double shortfall_ = 0;  // In frames, from rounding the speeds so far.
};

}  // namespace temblor::node
