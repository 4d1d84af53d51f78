#include "clients/cli/render/skip.h"

#include "clients/cli/render/progress.h"

namespace temblor::cli {

void SkipTo(Tick tick, std::span<const Input> first_inputs, Engine& engine, Renderer& renderer) {
  const Ticks dry = SettlingTime({});
  const Ticks longest = LongestSettlingTime();
  ProgressBar progress;
  std::vector<float> frames(kFramesPerTick * renderer.channels());
  for (bool rendering = false; engine.now() < tick; first_inputs = {}) {
    const Ticks left = tick - engine.now();
    engine.Advance(first_inputs);
    // A reverb that is on may yet be made longer.
    rendering = rendering || left <= dry || (left <= longest && SettlingTime(engine.sound()) > dry);
    if (rendering) renderer.Render(engine.sound(), frames);
    if (Count(engine.now()) % kTickRate == 0)
      progress.Show(static_cast<double>(Count(engine.now())) / static_cast<double>(Count(tick)));
  }
  renderer.output().TakeLimiting();  // That of the ticks before the file.
}

}  // namespace temblor::cli
