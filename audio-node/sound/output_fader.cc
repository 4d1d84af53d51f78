#include "audio-node/sound/output_fader.h"

#include <algorithm>

#include "engine/synthesis/crossfading_renderer.h"

namespace temblor::node {

OutputFader::OutputFader(const OpenDevice& device, int64_t chunk_frames)
    : wiring_(device.wiring),
      straight_(wiring_.outputs == FirstOutputs(wiring_.width)),
      rate_(device.rate),
      wired_(chunk_frames * wiring_.width) {}

void OutputFader::FadeIn(Seconds delay) {
  progress_ = -delay / kQuickFade;
  fade_out_.reset();
}

std::span<const float> OutputFader::Apply(std::span<const float> chunk) {
  const Seconds length = fade_out_ ? -*fade_out_ : kQuickFade;
  const double change = 1 / (length.count() * rate_);
  const bool steady = progress_ == 1 && change > 0;
  if (steady && straight_) return chunk;
  const float* sample = chunk.data();
  for (size_t frame = 0; frame < wired_.size(); frame += wiring_.width) {
    if (!steady) progress_ = std::min(progress_ + change, 1.0);
    const float gain = steady ? 1 : FadeCurve(progress_);
    for (const int output : wiring_.outputs) wired_[frame + output] = gain * *sample++;
  }
  return wired_;
}

}  // namespace temblor::node
