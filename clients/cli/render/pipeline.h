#pragma once

#include <functional>
#include <span>

#include "engine/synthesis/renderer.h"
#include "engine/timeline/engine.h"

namespace temblor::cli {

struct RenderJob {
  const Scene& scene;  // At the first tick.
  Renderer renderer;
  Ticks length;
  int threads = 1;
  // Advances one tick. Its result stays valid until the next call.
  std::function<absl::StatusOr<const TickSound*>()> advance;
  // For a span in which the scene is edited, this takes the place of the renderer, the threads and
  // `advance`: it gives the next tick's frames. `limiting` then tells what the limiter has done to
  // them.
  std::function<absl::StatusOr<std::span<const float>>()> render;
  std::function<Limiting()> limiting;
  // Takes the next interleaved frames. An error ends the render.
  std::function<absl::Status(std::span<const float>)> write;
};

// Gives the samples that the job's renderer would, on any number of threads. Each thread takes a
// batch of ticks through four stages: advancing, mixing, finishing and writing. Mixing needs only
// the tick before, so batches mix at the same time; in each of the other stages they take turns, in
// order.
absl::Status RenderAll(RenderJob& job);

}  // namespace temblor::cli
