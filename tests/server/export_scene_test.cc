#include "server/steering/export_scene.h"

#include <cmath>
#include <map>

#include "server/steering/presets.h"
#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

class SteeredTest : public LiveRunnerFixture {
 protected:
  // Gives every live parameter that will take it another value.
  void Stir(double share) {
    for (int part = 0; part < options_.scene->parts(); ++part) {
      const PartSpec& spec = options_.scene->part(part);
      for (const Parameter& parameter : spec.parameters.table()) {
        if (!parameter.live || parameter.is_file() || parameter.name == std::string("open"))
          continue;
        double value = std::lerp(parameter.initial, parameter.max, share);
        if (parameter.type != Parameter::Type::kReal) value = std::round(value);
        const auto index = parameter.max_items > 0 ? std::optional(2) : std::nullopt;
        const Input input{
            Input::Kind::kSet, spec.name, std::string(parameter.name), index, {value}};
        runner_->Submit({.inputs = {{input}}});
      }
    }
    Play(Ticks(130));
  }

  // Each parameter's value and first items, by address.
  static std::map<std::string, std::vector<double>> Values(const Engine& engine) {
    std::map<std::string, std::vector<double>> values;
    for (int index = 0; index < engine.scene().parts(); ++index) {
      const Part& part = engine.part(index);
      for (const Parameter& parameter : part.parameters().table()) {
        const Value& value = part.parameters()[parameter.name];
        values[absl::StrCat(part.spec().name, ".", parameter.name)] = {value.item(0),
                                                                       value.item(1)};
      }
    }
    return values;
  }
};

TEST_F(SteeredTest, AnExportedSceneStartsWithTheParametersAsTheyStood) {
  for (const char* name :
       {"quicksand", "lattice", "standard-map", "fracwave", "scratch", "gallery"}) {
    SCOPED_TRACE(name);
    Open(name);
    const auto before = runner_->Inspect(Values);
    Stir(0.01);
    const std::string toml = test::Must(runner_->Inspect(ExportScene));
    const auto scene = test::MakeScene(toml, {}, options_.scene->source.assets);
    const auto exported = Values(test::Must(Engine::Start(scene)));
    EXPECT_EQ(exported, runner_->Inspect(Values)) << toml;
    EXPECT_NE(exported, before);
  }
}

TEST_F(SteeredTest, APresetOutlivesTheServerAndHandsBackWhatWasCycling) {
  Open();
  Play(Ticks(200));
  Set("sand.kappa=0.5");
  runner_->Inspect([&](const Engine& engine) {
    test::Must(Presets(*options_.scene, *log_).Save("Evening", engine));
    return true;
  });
  const auto saved = runner_->Inspect(Values);
  runner_->End();

  Open();
  Play(Ticks(200));
  Set("sand.h=7");
  Presets presets(*options_.scene, *log_);
  Request recall;
  for (const Input& input : test::Must(presets.Inputs("evening"))) recall.inputs.push_back({input});
  runner_->Submit(recall);
  Play(Ticks(50));
  EXPECT_EQ(runner_->Inspect(Values), saved);
  test::Must(presets.Delete("EVENING"));
  EXPECT_THAT(presets.Inputs("evening"), test::FailsWith("evening"));
}

}  // namespace
}  // namespace temblor::server
