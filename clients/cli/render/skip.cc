#include "clients/cli/render/skip.h"

#include "clients/cli/render/progress.h"

namespace temblor::cli {

void SkipTo(Tick tick, std::span<const Input> first_inputs, Engine& engine, Renderer& renderer) {
  // A cue may yet switch a reverb on, or make a room and its tail louder than full scale.
  const Ticks run_up = LongestSettlingTime() * 3 / 2;
  ProgressBar progress;
  std::vector<float> frames(kFramesPerTick * renderer.channels());
  for (; engine.now() < tick; first_inputs = {}) {
    engine.Advance(first_inputs);
    if (tick - engine.now() < run_up) renderer.Render(engine.sound(), frames);
    if (Count(engine.now()) % kTickRate == 0)
      progress.Show(static_cast<double>(Count(engine.now())) / static_cast<double>(Count(tick)));
  }
  renderer.output().TakeLimiting();  // That of the ticks before the file.
}

}  // namespace temblor::cli
