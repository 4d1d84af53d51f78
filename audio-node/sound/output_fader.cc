#include "audio-node/sound/output_fader.h"

#include <algorithm>

#include "engine/synthesis/crossfading_renderer.h"

namespace temblor::node {

OutputFader::OutputFader(const OpenDevice& device, int64_t chunk_frames)
    : wiring_(device.wiring), rate_(device.rate), wired_(chunk_frames * wiring_.width) {}

void OutputFader::FadeIn(Seconds delay) {
  progress_ = -delay / kQuickFade;
  fade_out_.reset();
}

std::span<const float> OutputFader::Apply(std::span<const float> chunk) {
  const Seconds length = fade_out_ ? -*fade_out_ : kQuickFade;
  const double change = 1 / (length.count() * rate_);
  const float* sample = chunk.data();
  const bool steady = progress_ == 1 && change > 0;
  for (size_t frame = 0; frame < wired_.size(); frame += wiring_.width) {
    if (!steady) progress_ = std::min(progress_ + change, 1.0);
    const float gain = steady ? 1 : FadeCurve(progress_);
    for (const int output : wiring_.outputs) {
      // Between two samples at full scale, the wave may be above it.
      wired_[frame + output] = std::clamp(gain * *sample++, -1.0F, 1.0F);
    }
  }
  return wired_;
}

}  // namespace temblor::node
