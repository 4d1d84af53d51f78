#include "engine/synthesis/crossfading_renderer.h"

#include <algorithm>
#include <cmath>

namespace temblor {
namespace {

// A new mixer rises from silence in its first tick, so that one is all the old mixer's.
GainRamp BlendAt(Ticks age) {
  const auto share = [](Ticks ticks) {
    return FadeCurve(1.0 * (ticks.count() - 1) / (CrossfadingRenderer::kBreak.count() - 1));
  };
  return {share(age - Ticks(1)), share(age)};
}

}  // namespace

float FadeCurve(double progress) {
  const double x = std::clamp(progress, 0.0, 1.0);
  return static_cast<float>(x * x * (3 - 2 * x));
}

CrossfadingRenderer::CrossfadingRenderer(std::shared_ptr<const Scene> scene,
                                         const Channels& channels)
    : channels_(channels.count()),
      speakers_(FeedNames(*scene, FeedsOf(*scene, channels))),
      scene_(std::move(scene)),
      playing_{scene_, channels, Renderer(*scene_, channels), InOrder(channels.count())},
      frames_(kFramesPerTick * channels.count()),
      outgoing_frames_(frames_.size()) {}

bool CrossfadingRenderer::leaves_out_speakers() const {
  return !std::ranges::all_of(playing_.outputs, &std::optional<int>::has_value);
}

std::span<const float> CrossfadingRenderer::Render(const EngineReplica& replica) {
  const std::optional<EngineReplica::Abandoned>& abandoned = replica.abandoned();
  if (!abandoned) {
    outgoing_.reset();
  } else if (abandoned->engine.shared_scene() == scene_ &&
             (!outgoing_ || abandoned->age == Ticks(1))) {
    outgoing_ = playing_;  // A copy, so that both carry on the reverb.
    match_.reset();
  }
  if (replica.engine().shared_scene() != scene_) ChangeScene(replica.engine().shared_scene());
  if (!outgoing_ || !abandoned) {
    RenderPath(playing_, replica.engine(), nullptr, frames_);
    return frames_;
  }
  RenderPath(*outgoing_, abandoned->engine, nullptr, outgoing_frames_);
  if (match_ && abandoned->age <= kBreak && outgoing_->scene == abandoned->engine.shared_scene()) {
    const Renderer::Blend blend{outgoing_->renderer, *match_, BlendAt(abandoned->age)};
    RenderPath(playing_, replica.engine(), &blend, frames_);
  } else {
    RenderPath(playing_, replica.engine(), nullptr, frames_);
  }
  Crossfade(abandoned->age);
  return frames_;
}

void CrossfadingRenderer::ChangeScene(const std::shared_ptr<const Scene>& scene) {
  const bool was_sounding = std::exchange(scene_, scene) == playing_.scene;
  match_.reset();
  const absl::StatusOr<Channels> channels = ChannelsAfterEdit(*scene, playing_.channels);
  if (!channels.ok()) return;
  Path next{scene, *channels, Renderer(*scene, *channels),
            MatchChannels(*playing_.scene, *scene, *channels, speakers_)};
  const PathMatch::Indices in_order = InOrder(channels_);
  if (follows_order_ && next.outputs.size() == in_order.size()) next.outputs = in_order;
  next.in_order = next.outputs == in_order;
  if (was_sounding) {
    PathMatch match = MatchPaths(*playing_.scene, playing_.channels, *scene, *channels);
    next.renderer.CarryOn(playing_.renderer, match);
    if (outgoing_ && outgoing_->scene == playing_.scene) match_ = std::move(match);
  }
  playing_ = std::move(next);
}

void CrossfadingRenderer::RenderPath(Path& path, const Engine& engine, const Renderer::Blend* blend,
                                     std::vector<float>& frames) {
  const bool sounds = path.scene == engine.shared_scene();
  const int own = path.channels.count();
  if (sounds && path.in_order) return path.renderer.Render(engine.sound(), frames, blend);
  std::ranges::fill(frames, 0);
  if (!sounds) return;
  own_frames_.resize(static_cast<size_t>(kFramesPerTick) * own);
  path.renderer.Render(engine.sound(), own_frames_, blend);
  for (int channel = 0; channel < own; ++channel) {
    const std::optional<int> output = path.outputs[channel];
    for (int t = 0; output && t < kFramesPerTick; ++t)
      frames[t * channels() + *output] = own_frames_[t * own + channel];
  }
}

void CrossfadingRenderer::Crossfade(Ticks age) {
  const Frames elapsed = age - Ticks(1) - kBreak;
  const double length = Frames(EngineReplica::kOverlap - kBreak).count();
  for (int frame = 0; frame < kFramesPerTick; ++frame) {
    const float gain = FadeCurve((elapsed.count() + frame) / length);
    for (int i = frame * channels(); i < (frame + 1) * channels(); ++i) {
      frames_[i] = std::lerp(outgoing_frames_[i], frames_[i], gain);
    }
  }
}

}  // namespace temblor
