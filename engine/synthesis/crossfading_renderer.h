#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/synthesis/renderer.h"
#include "engine/timeline/engine_replica.h"

namespace temblor {

// Turns a replica's ticks into samples, and crossfades when it changes to another state or to an
// edited scene. What is the same on both sides keeps every sample.
//
// Its channels stay those of the first scene's speakers. One that has gone is silent, and one that
// is new is left out.
class CrossfadingRenderer {
 public:
  // The renderer's own signal breaks where the state changes, and the break takes this long to
  // clear its filters and its limiter. None of that may be heard.
  static constexpr Ticks kBreak{20};

  CrossfadingRenderer(std::shared_ptr<const Scene> scene, const Channels& channels);

  // For a device, which is wired by the scene that is playing: while an edit leaves the number of
  // channels, they are in the new scene's order.
  void FollowNewOrder() { follows_order_ = true; }

  int channels() const { return channels_; }

  // The interleaved frames of the tick that the replica has just computed, until the next call.
  std::span<const float> Render(const EngineReplica& replica);

  // Of the scene that is playing, or of the last that had these speakers.
  Renderer& renderer() { return playing_.renderer; }
  // Whether any speaker of that scene has no channel.
  bool leaves_out_speakers() const;

 private:
  struct Path {
    std::shared_ptr<const Scene> scene;
    Channels channels;
    Renderer renderer;
    PathMatch::Indices outputs;  // For each of its channels, one of ours.
    bool in_order = true;        // Whether they are just ours.
  };

  void ChangeScene(const std::shared_ptr<const Scene>& scene);
  // `blend` is for the first ticks after an edit.
  void RenderPath(Path& path, const Engine& engine, const Renderer::Blend* blend,
                  std::vector<float>& frames);
  void Crossfade(Ticks age);

  int channels_;
  std::vector<FeedName> speakers_;  // Of the channels, unless they are mixed down.
  bool follows_order_ = false;
  std::shared_ptr<const Scene> scene_;  // That of the last tick.
  Path playing_;
  std::optional<Path> outgoing_;
  std::optional<PathMatch> match_;  // Of the two, if an edit parted them.
  std::vector<float> frames_;
  std::vector<float> outgoing_frames_;
  std::vector<float> own_frames_;  // Scratch.
};

// Rises from 0 to 1 as `progress` does, without a corner at either end.
float FadeCurve(double progress);

}  // namespace temblor
