#include "tests/support/playing.h"

#include "engine/scene/address.h"
#include "engine/scene/built_in.h"
#include "engine/synthesis/renderer.h"
#include "tests/support/checks.h"
#include "tests/support/random_inputs.h"

namespace temblor::test {

absl::StatusOr<std::shared_ptr<const Scene>> TryScene(const std::string& text_or_name,
                                                      std::vector<std::string> overrides,
                                                      Assets assets) {
  SceneSource source{"test.toml", text_or_name, std::move(overrides), std::move(assets)};
  for (const BuiltInScene& scene : BuiltInScenes()) {
    if (scene.name == text_or_name)
      std::tie(source.name, source.text) = std::tie(scene.name, scene.text);
  }
  return ParseScene(std::move(source), TableLoader());
}

std::shared_ptr<const Scene> MakeScene(const std::string& text_or_name,
                                       std::vector<std::string> overrides, Assets assets) {
  return Must(TryScene(text_or_name, std::move(overrides), std::move(assets)));
}

std::vector<const ModelInfo*> SoundingModels() {
  std::vector<const ModelInfo*> models = Models();
  std::erase_if(models, [](const ModelInfo* model) { return model->name == "table"; });
  return models;
}

TimedInput SetAt(const Scene& scene, int64_t tick, const std::string& assignment) {
  return {TickAt(tick), Must(SetInput(scene, assignment))};
}

Recording Record(Engine& engine, Ticks length, const std::vector<TimedInput>& inputs) {
  Renderer renderer(engine.scene(), Must(ChannelsOf(engine.scene(), "")));
  Recording recording(renderer.channels());
  std::vector<float> frames(kFramesPerTick * recording.size());
  for (Ticks done{0}; done < length; ++done) {
    engine.Advance(InputsAt(inputs, engine.now()));
    renderer.Render(engine.sound(), frames);
    for (size_t i = 0; i < frames.size(); ++i) recording[i % recording.size()].push_back(frames[i]);
  }
  return recording;
}

Recording Record(const std::shared_ptr<const Scene>& scene, Ticks length,
                 const std::vector<TimedInput>& inputs) {
  Engine engine = Must(Engine::Start(scene));
  return Record(engine, length, inputs);
}

std::map<std::string, double> TraceAt(const Scene& scene, int64_t steps) {
  const auto part = std::make_unique<Part>(PartSettings(scene.instruments[0]), scene.revision);
  for (int64_t step = 0; step < steps; ++step) part->model().TraceStep(*part);
  const std::vector<std::string> columns = part->model().TraceColumns();
  const std::vector<double> values = part->model().TraceRow(*part);
  std::map<std::string, double> row;
  for (size_t i = 0; i < columns.size(); ++i) row[columns[i]] = values.at(i);
  return row;
}

}  // namespace temblor::test
