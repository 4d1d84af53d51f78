#include "audio-node/sound/crossfading_renderer.h"

#include <algorithm>
#include <cmath>

namespace temblor::node {

float FadeCurve(double progress) {
  const double x = std::clamp(progress, 0.0, 1.0);
  return static_cast<float>(x * x * (3 - 2 * x));
}

CrossfadingRenderer::CrossfadingRenderer(const Scene& scene, const Channels& channels)
    : renderer_(scene, channels),
      frames_(kFramesPerTick * channels.count()),
      outgoing_frames_(frames_.size()) {}

std::span<const float> CrossfadingRenderer::Next(EngineReplica& replica) {
  replica.Advance();
  const std::optional<EngineReplica::Abandoned>& abandoned = replica.abandoned();
  if (!abandoned) {
    outgoing_.reset();
  } else if (!outgoing_ || abandoned->age == Ticks(1)) {
    outgoing_.emplace(renderer_);  // A copy, so that both carry on the reverb.
  }
  renderer_.Render(replica.sound(), frames_);
  if (abandoned) Crossfade(*abandoned);
  return frames_;
}

void CrossfadingRenderer::Crossfade(const EngineReplica::Abandoned& abandoned) {
  outgoing_->Render(abandoned.engine.sound(), outgoing_frames_);
  const int channels = renderer_.channels();
  const Frames elapsed = abandoned.age - Ticks(1) - kBreak;
  const double length = Frames(EngineReplica::kOverlap - kBreak).count();
  for (int frame = 0; frame < kFramesPerTick; ++frame) {
    const float gain = FadeCurve((elapsed.count() + frame) / length);
    for (int i = frame * channels; i < (frame + 1) * channels; ++i) {
      frames_[i] = std::lerp(outgoing_frames_[i], frames_[i], gain);
    }
  }
}

}  // namespace temblor::node
