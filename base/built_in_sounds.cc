#include "base/built_in_sounds.h"

#include "base/asset_pool.h"
#include "engine/core/names.h"
#include "engine/scene/built_in.h"
#include "engine/synthesis/renderer.h"

namespace temblor {

absl::StatusOr<Asset> MakeBuiltInSound(string_view name) {
  constexpr size_t kSeconds = 4;
  const std::vector<BuiltInScene> sounds = BuiltInSounds();
  ASSIGN_OR_RETURN(const int found, FindNamed("built-in sound", name, sounds));
  ASSIGN_OR_RETURN(const auto scene, ParseScene({sounds[found].name, sounds[found].text}));
  ASSIGN_OR_RETURN(Engine engine, Engine::Start(scene));
  Renderer renderer(*scene, {.speakers = {0}});
  std::vector<float> samples(kSeconds * kSampleRate);
  for (size_t at = 0; at < samples.size(); at += kFramesPerTick) {
    engine.Advance();
    renderer.Render(engine.sound(), std::span(samples).subspan(at));
  }
  return MakeAsset(EncodeClip(kSampleRate, samples));
}

}  // namespace temblor
