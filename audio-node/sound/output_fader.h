#pragma once

#include <optional>
#include <span>
#include <vector>

#include "audio-node/device/driver.h"
#include "audio-node/time/seconds.h"

namespace temblor::node {

// Fades the node's channels in and out, and puts each on its output of the device.
class OutputFader {
 public:
  static constexpr Seconds kQuickFade{0.02};

  OutputFader(const OpenDevice& device, int64_t chunk_frames);

  // Starts again from silence, which lasts for `delay`.
  void FadeIn(Seconds delay);
  // From wherever it is, at the rate that takes `length` from the full level.
  void FadeOut(Seconds length) { fade_out_ = length; }
  bool fading_out() const { return fade_out_.has_value(); }
  bool silent() const { return progress_ <= 0; }

  // Takes a chunk by the node's channels, and gives it by the device's outputs until the next call.
  std::span<const float> Apply(std::span<const float> chunk);

 private:
  const Wiring wiring_;
  const bool straight_;  // Each output has the channel of its own number.
  const int rate_;
  double progress_ = 0;  // Up to 1. There is silence while it is below 0.
  std::optional<Seconds> fade_out_;
  std::vector<float> wired_;
};

}  // namespace temblor::node
