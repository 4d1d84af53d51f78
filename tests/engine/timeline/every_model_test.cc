// What must hold for every instrument, under any steering.
#include <algorithm>
#include <cmath>

#include "engine/core/names.h"
#include "engine/math/instruction_sets.h"
#include "engine/model/registry.h"
#include "engine/scene/address.h"
#include "engine/scene/built_in.h"
#include "engine/scene/estimate.h"
#include "engine/synthesis/renderer.h"
#include "engine/timeline/pending_settings.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"
#include "tests/support/random_inputs.h"
#include "tests/support/spectrum.h"

namespace temblor {
namespace {

using test::Must;

class EveryModel : public testing::TestWithParam<const ModelInfo*> {
 protected:
  static std::shared_ptr<const Scene> Alone(std::vector<std::string> overrides = {}) {
    return test::MakeScene(test::SceneOfModel(GetParam()->name), std::move(overrides));
  }

  static void Steer(Engine& engine, Random& random, int one_in,
                    uint32_t revision = kEngineRevision) {
    std::vector<Input> inputs;
    if (random.Below(one_in) == 0) inputs.push_back(test::AnyInput(engine, random, revision));
    engine.Advance(inputs);
  }

  // The renderer would hide a NaN, so this looks at what the model hands to it.
  static bool IsSane(const Engine& engine) {
    const auto finite = [](const PaddedVector<float>& values) {
      return std::all_of(values.begin(), values.end(),
                         [](float value) { return std::isfinite(value); });
    };
    const Sound& sound = engine.sound().instruments[0];
    const Model& model = engine.part(0).model();
    for (int output = 0; output < std::ssize(engine.part(0).spec().model->outputs); ++output) {
      if (model.OutputSize(output) > 0 && !std::isfinite(model.ReadOutput(output, 0))) return false;
    }
    return finite(sound.tones.placement.level) && finite(sound.tones.placement.position) &&
           finite(sound.signals.placement.level) && finite(sound.signals.samples);
  }
};

TEST_P(EveryModel, StaysFiniteAndWithinFullScale) {
  const auto scene = Alone();
  for (uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    Engine engine = Must(Engine::Start(scene));
    Renderer renderer(*scene, Must(ChannelsOf(*scene, "")));
    std::vector<float> frames(size_t{kFramesPerTick} * renderer.channels());
    for (int tick = 0; tick < 500; ++tick) {
      Steer(engine, random, 5);
      renderer.Render(engine.sound(), frames);
      ASSERT_TRUE(IsSane(engine)) << "seed " << seed << ", tick " << tick;
      ASSERT_TRUE(
          std::all_of(frames.begin(), frames.end(), [](float x) { return std::abs(x) <= 1; }));
    }
  }
}

TEST_P(EveryModel, TakesOrRefusesEitherEndOfEveryRange) {
  const auto usual = Alone();
  for (const Parameter& parameter : usual->instruments[0].model->parameters) {
    if (parameter.is_file()) continue;
    for (const double end : {parameter.Nearest(-1e300), parameter.Nearest(1e300)}) {
      const std::string assignment = "it." + parameter.name + "=" + parameter.Format(end);
      const auto scene = test::TryScene(test::SceneOfModel(GetParam()->name), {assignment});
      if (!scene.ok()) {
        EXPECT_TRUE(absl::IsInvalidArgument(scene.status())) << scene.status();
        continue;
      }
      Engine engine = Must(Engine::Start(*scene));
      for (int tick = 0; tick < 3; ++tick) engine.Advance();
      EXPECT_TRUE(IsSane(engine)) << assignment;
    }
  }
}

TEST_P(EveryModel, CarriesOnFromASavedStateBitForBit) {
  const auto scene = Alone();
  for (uint64_t seed = 0; seed < 6; ++seed) {
    Random random(seed);
    Engine engine = Must(Engine::Start(scene));
    for (int round = 0; round < 20; ++round) {
      Engine joined = Must(Engine::Restore(scene, engine.Save()));
      ASSERT_TRUE(joined.Save() == engine.Save());
      Random same = random;
      for (int tick = 0; tick < 25; ++tick) {
        Steer(engine, random, 6);
        Steer(joined, same, 6);
      }
      ASSERT_TRUE(joined.Save() == engine.Save()) << "seed " << seed << ", round " << round;
    }
  }
}

TEST_P(EveryModel, CarriesOnFromAPositionalStateToo) {
  if (GetParam()->revision > 1) GTEST_SKIP() << "version 0.1.0 did not have this model";
  const auto scene = Alone();
  Random random(1);
  Engine engine = Must(Engine::Start(scene));
  for (int round = 0; round < 20; ++round) {
    Engine joined = Must(Engine::Restore(scene, engine.SavePositional().value()));
    Random same = random;
    for (int tick = 0; tick < 25; ++tick) {
      Steer(engine, random, 3, kFirstRevision);
      Steer(joined, same, 3, kFirstRevision);
    }
    ASSERT_THAT(joined.Differences(engine), testing::IsEmpty()) << "round " << round;
  }
}

TEST_P(EveryModel, HasWhatTheSceneSaysOnceEverythingIsUnset) {
  const auto scene = Alone({GetParam()->name == "table" ? "it.loop=false" : "it.gain_db=-3"});
  Random random(2);
  Engine engine = Must(Engine::Start(scene));
  for (int tick = 0; tick < 200; ++tick) Steer(engine, random, 1);
  std::vector<Input> inputs = {Must(SetInput(*scene, "it.combination=default"))};
  for (const Parameter& parameter : scene->instruments[0].model->parameters) {
    if (parameter.is_steerable())
      inputs.push_back(Must(SetInput(*scene, "it." + parameter.name + "=default")));
  }
  const PartSettings start(scene->instruments[0]);
  EXPECT_THAT(InputsBetween(engine.part(0).settings(), start), testing::Not(testing::IsEmpty()));
  Must(CheckInputs(engine, inputs));
  PendingSettings pending(engine);
  pending.Accept(Must(pending.Try(inputs)));
  for (int row = 0; row < start.parameters().rows(); ++row) {
    EXPECT_TRUE(pending.of(0).at(row) == start.at(row)) << start.parameters().table()[row].name;
  }
}

TEST_P(EveryModel, EstimatesItsStateWithinAFactorOfFour) {
  const auto scene = Alone();
  Random random(4);
  Engine engine = Must(Engine::Start(scene));
  for (int round = 0; round < 30; ++round) {
    // Voices that are no longer wanted take a moment to fade.
    Steer(engine, random, 1);
    for (int tick = 0; tick < 300; ++tick) engine.Advance();
    const double estimate = Estimate(engine.part(0).settings()).state_bytes;
    const auto actual = static_cast<double>(engine.SavePart(0).size());
    EXPECT_LT(actual, 1.5 * estimate + 200);
    EXPECT_LT(estimate, 4 * actual + 1000);
  }
}

TEST_P(EveryModel, HasConstraintsThatReadOnlyWhatTheySay) {
  Random random(5);
  const auto scene = Alone();
  const ModelInfo& model = *scene->instruments[0].model;
  for (const Constraint& constraint : model.constraints) {
    for (int trial = 0; trial < 500; ++trial) {
      Parameters some(model.parameters);
      Parameters all = some;
      for (int row = 0; row < all.rows(); ++row) {
        const Parameter& parameter = all.table()[row];
        all.at(row).Assign({}, test::AnyValue(parameter, random), Value::Source::kHand);
        if (std::count(constraint.reads.begin(), constraint.reads.end(), parameter.name) > 0)
          some.at(row) = all.at(row);
      }
      ASSERT_EQ(constraint.check(some).has_value(), constraint.check(all).has_value());
    }
  }
}

TEST_P(EveryModel, RefusesOrSurvivesADamagedState) {
  const auto scene = Alone();
  Random random(3);
  Engine engine = Must(Engine::Start(scene));
  for (int tick = 0; tick < 100; ++tick) Steer(engine, random, 10);
  const std::string state = engine.Save();
  EXPECT_THAT(Engine::Restore(scene, state.substr(0, state.size() - 1)),
              test::FailsWith("damaged"));
  EXPECT_THAT(Engine::Restore(scene, state + "x"), test::FailsWith("damaged"));
  for (int trial = 0; trial < 300; ++trial) {
    std::string damaged = state;
    damaged[random.Below(std::min(static_cast<int>(state.size()), 4000))] =
        static_cast<char>(random.Next());
    absl::StatusOr<Engine> restored = Engine::Restore(scene, damaged);
    if (!restored.ok()) continue;
    for (const std::vector<float>& speaker : test::Record(*restored, Ticks(6)))
      ASSERT_LE(test::PeakDb(speaker), 0);
  }
}

INSTANTIATE_TEST_SUITE_P(Models, EveryModel, testing::ValuesIn(Models()),
                         [](const auto& model) { return std::to_string(model.index); });

class EveryScene : public testing::TestWithParam<std::string> {};

TEST_P(EveryScene, SoundsAlikeWithEveryInstructionSet) {
  const auto scene = test::MakeScene(GetParam());
  const test::Recording best = test::Record(scene, Ticks(300));
  for (const std::string& name : InstructionSets()) {
    const InstructionSetChoice choice(name);
    const test::Recording other = test::Record(scene, Ticks(300));
    for (size_t i = 0; i < best.size(); ++i)
      EXPECT_LT(test::DifferenceDb(best[i], other[i]), -120) << name;
  }
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, EveryScene, testing::ValuesIn(NamesOf(BuiltInScenes())));

}  // namespace
}  // namespace temblor
