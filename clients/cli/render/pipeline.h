#pragma once

#include <functional>
#include <span>

#include "engine/synthesis/renderer.h"
#include "engine/timeline/engine.h"

namespace temblor::cli {

struct RenderJob {
  const Scene& scene;
  Renderer renderer;
  Ticks length;
  int threads = 1;
  // Advances one tick. Its result stays valid until the next call.
  std::function<absl::StatusOr<const TickSound*>()> advance;
  // Takes the next interleaved frames. An error ends the render.
  std::function<absl::Status(std::span<const float>)> write;
};

// Gives the samples that the job's renderer would, on any number of threads. Each thread takes a
// batch of ticks through four stages: advancing, mixing, finishing and writing. Mixing needs only
// the tick before, so batches mix at the same time; in each of the other stages they take turns, in
// order.
absl::Status RenderAll(RenderJob& job);

}  // namespace temblor::cli
