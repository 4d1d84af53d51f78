// What the models tell a panel of controls: their groups, and what they play by.
#include "engine/scene/part_settings.h"
#include "tests/engine/signal/listening.h"
#include "tests/support/random_inputs.h"

namespace temblor {
namespace {

using test::Must;
using testing::ElementsAre;

TEST(ParameterGroups, HoldEachLiveParameterOnceAndTheFirstIsShort) {
  for (const ModelInfo* kind : Models()) {
    const auto scene =
        Must(ParseScene({"test", test::SceneOfModel(kind->name)}, test::TableLoader()));
    const ModelInfo& model = *scene->instruments[0].model;
    std::vector<std::string> live;
    for (const Parameter& parameter : model.parameters) {
      if (parameter.is_steerable()) live.push_back(parameter.name);
    }
    std::vector<std::string> grouped;
    for (const ParameterGroup& group : model.groups)
      grouped.insert(grouped.end(), group.parameters.begin(), group.parameters.end());
    EXPECT_THAT(grouped, testing::UnorderedElementsAreArray(live)) << model.name;
    EXPECT_LE(model.groups.at(0).parameters.size(), 6) << model.name;
  }
}

class Overrides : public testing::Test {
 protected:
  void Start(string_view model, string_view keys) {
    engine_.emplace(Must(Engine::Start(test::MakeScene(test::SoloText(model, keys)))));
    engine_->Advance();
  }
  void Set(string_view assignment, std::optional<Input::Kind> kind = std::nullopt) {
    Input input = Must(SetInput(engine_->scene(), absl::StrCat("it.", assignment)));
    input.kind = kind.value_or(input.kind);
    engine_->Advance({&input, 1});
  }
  std::optional<Override> Of(string_view parameter) const {
    return engine_->part(0).model().OverrideOf(parameter);
  }

  std::optional<Engine> engine_;
};

TEST_F(Overrides, ASweepHasLambdaUntilItIsSet) {
  Start("scratch", "sweep = 'once'\nsweep_from = 0.8\nsweep_to = 0.8");
  EXPECT_EQ(Of("lambda"), (Override{"sweep", {0.8}}));
  Set("lambda=0.95");
  EXPECT_EQ(Of("lambda"), std::nullopt);
}

TEST_F(Overrides, OfAPitchAndASpeedTheLaterDecidesTheOther) {
  Start("standard-map", "p0 = 0.5");
  EXPECT_EQ(Of("frequency_hz"), (Override{"p0", {12000}}));
  EXPECT_EQ(Of("p0"), std::nullopt);
  Set("frequency_hz=100");
  EXPECT_EQ(Of("frequency_hz"), std::nullopt);
  EXPECT_EQ(Of("p0").value().by, "frequency_hz");
}

constexpr char kOneCell[] = "cell = { name = 'c', map = 'henon', a = 1.2, f_osc = 400 }";

TEST_F(Overrides, ACellBeatsASettingAndAHoldBeatsTheCell) {
  Start("fracwave", kOneCell);
  Set("f_osc=700");
  EXPECT_EQ(Of("f_osc"), (Override{"cell", {400}}));
  EXPECT_EQ(Of("b"), (Override{"map", {0.3}}));
  EXPECT_EQ(Of("alpha"), std::nullopt);
  Set("f_osc=700", Input::Kind::kHold);
  EXPECT_EQ(Of("f_osc"), std::nullopt);
  Set("map=lozi", Input::Kind::kHold);
  EXPECT_EQ(Of("a"), (Override{"map", {1.7}})) << "Hénon's a is not for another map";

  Engine joiner = Must(Engine::Restore(engine_->shared_scene(), engine_->Save()));
  for (int tick = 0; tick < 300; ++tick) {
    joiner.Advance();
    engine_->Advance();
  }
  EXPECT_EQ(joiner.Save(), engine_->Save());
}

TEST_F(Overrides, AHeldListIsStillHeldWhenAPresetGivesIt) {
  Start("fracwave", kOneCell);
  Set("filter=[1, 2, 1]");
  Set("filter[1]=1", Input::Kind::kHold);
  const PartSettings held = engine_->part(0).settings();
  Engine other = Must(Engine::Start(engine_->shared_scene()));
  other.Advance(InputsBetween(other.part(0).settings(), held));
  EXPECT_TRUE(other.part(0).parameters()["filter"].held());
  EXPECT_THAT(other.part(0).parameters()["filter"].items, ElementsAre(1, 2, 1));
}

}  // namespace
}  // namespace temblor
