#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/synthesis/renderer.h"
#include "engine/timeline/engine_replica.h"

namespace temblor::node {

// Turns a replica's ticks into samples, and crossfades when it changes to another state.
class CrossfadingRenderer {
 public:
  // The renderer's own signal breaks where the state changes, and the break takes this long to
  // clear its filters and its limiter. None of that may be heard.
  static constexpr Ticks kBreak{20};

  CrossfadingRenderer(const Scene& scene, const Channels& channels);

  // Advances the replica, and gives that tick's interleaved frames, until the next call.
  std::span<const float> Next(EngineReplica& replica);

  Renderer& renderer() { return renderer_; }

 private:
  void Crossfade(const EngineReplica::Abandoned& abandoned);

  Renderer renderer_;
  std::optional<Renderer> outgoing_;
  std::vector<float> frames_;
  std::vector<float> outgoing_frames_;
};

// Rises from 0 to 1 as `progress` does, without a corner at either end.
float FadeCurve(double progress);

}  // namespace temblor::node
