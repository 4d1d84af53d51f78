// States across versions of a model, and across edits of a scene.
#include "engine/scene/address.h"
#include "tests/support/checks.h"
#include "tests/support/counter_model.h"
#include "tests/support/playing.h"

namespace temblor {
namespace {

using test::FailsWith;
using test::Must;

class StateTest : public testing::Test {
 protected:
  static std::shared_ptr<const Scene> Version(int version, const std::string& more = "") {
    return test::SceneWith(test::CounterModel(version),
                           "[[instrument]]\nmodel = 'counter'\n" + more);
  }
  // Plays ten ticks, the first with the assignment.
  static void Play(Engine& engine, const std::string& assignment = "") {
    std::vector<Input> inputs;
    if (!assignment.empty()) inputs.push_back(Must(SetInput(engine.scene(), assignment)));
    for (int tick = 0; tick < 10; ++tick) engine.Advance(std::exchange(inputs, {}));
  }
  static double Counted(const Engine& engine, int part = 0) {
    return engine.part(part).model().ReadOutput(0, 0);
  }
};

TEST_F(StateTest, AModelThatGainsAParameterAndAFieldLoadsBothEarlierLayouts) {
  Engine old = Must(Engine::Start(Version(1)));
  Play(old, "counter.step=3");
  for (const std::string& state : {old.Save(), old.SavePositional().value()}) {
    Engine grown = Must(Engine::Restore(Version(2), state));
    EXPECT_EQ(grown.Save(), old.Save()) << "what is not used takes no bytes";
    EXPECT_EQ(grown.SavePositional(), old.SavePositional());
    Play(grown);
    EXPECT_EQ(Counted(grown), 60);
  }
}

TEST_F(StateTest, AnAdditionThatIsUsedTravelsAndIsRefusedByWhatLacksIt) {
  Engine grown = Must(Engine::Start(Version(2)));
  Play(grown, "counter.boost=5");
  EXPECT_FALSE(grown.SavePositional());
  EXPECT_THAT(Engine::Restore(Version(1), grown.Save()), FailsWith("another scene"));
  Play(grown, "counter.boost=default");
  EXPECT_EQ(Counted(Must(Engine::Restore(Version(2), grown.Save()))), 20 + 50);
  EXPECT_FALSE(grown.SavePositional());
  EXPECT_THAT(Engine::Restore(Version(1), grown.Save()), FailsWith("another scene"));
}

TEST_F(StateTest, ASceneNeedsTheRevisionOfWhatItUses) {
  EXPECT_EQ(Version(2)->revision, 1);
  EXPECT_EQ(Version(2, "boost = 0")->revision, 2);
  EXPECT_EQ(Version(2, "combinations = { parameter = 'boost', values = [0, 1] }")->revision, 2);
  EXPECT_EQ(Version(2, "[[route]]\nfrom = 'counter.count'\nto = 'counter.boost'")->revision, 2);
  EXPECT_EQ(Version(3)->revision, 3);
}

TEST_F(StateTest, AStateGoesOnAtItsOwnRevision) {
  Engine old = Must(Engine::Start(Version(1)));
  Play(old);
  Engine resumed = Must(Engine::Restore(Version(3), old.Save()));
  Engine fresh = Must(Engine::Start(Version(3)));
  Play(resumed);
  Play(fresh);
  EXPECT_EQ(Counted(resumed), 20);
  EXPECT_EQ(Counted(fresh), -10);
  EXPECT_EQ(Must(Engine::Restore(Version(3), resumed.Save())).revision(), 1);

  const auto future = std::make_shared<Scene>(*Version(1));
  future->revision = kEngineRevision + 1;
  EXPECT_THAT(Engine::Restore(Version(1), Must(Engine::Start(future)).Save()),
              FailsWith(absl::StrCat("revision ", future->revision)));
}

TEST_F(StateTest, OnePartCarriesOverIntoAnEditedScene) {
  Engine before = Must(Engine::Start(Version(1, "step = 2")));
  Play(before, "counter.gain_db=-6");
  const auto edited = test::SceneWith(test::CounterModel(), R"(
    instrument = [{ model = "scratch" }, { model = "counter", step = 5 }])");
  Engine after = Must(Engine::Start(edited));
  const Engine untouched = Must(Engine::Start(edited));

  EXPECT_THAT(after.RestorePart(0, before.SavePart(0)), FailsWith("scratch"));
  Must(after.RestorePart(1, before.SavePart(0)));
  EXPECT_THAT(after.Differences(untouched), testing::ElementsAre("counter"));
  Play(after);
  EXPECT_EQ(Counted(after, 1), 20 + 50) << "the edit holds";
  EXPECT_EQ(after.part(1).parameters().Number("gain_db"), -6) << "and so does the hand";
}

TEST_F(StateTest, AnInstrumentBringsParametersAndOutputsOfItsOwn) {
  const auto scene = test::SceneWith(test::CounterModel(), R"(
    [[instrument]]
    name = "one"
    model = "counter"
    knobs = ["rho", "beta"]
    combinations = { parameter = "beta", values = [10, 20] }
    [[instrument]]
    name = "two"
    model = "counter"
    [[route]]
    from = "one.after_rho"
    to = "two.gain_db")",
                                     {"one.rho=4"});
  Engine engine = Must(Engine::Start(scene));
  Play(engine);
  EXPECT_EQ(Counted(engine), 10 * (1 + 4 + 10));
  Play(engine, "one.rho=0");
  EXPECT_EQ(Counted(Must(Engine::Restore(scene, engine.Save()))), 150 + 110);
  EXPECT_THAT(SetInput(*scene, "two.rho=1"), FailsWith("unknown parameter"));
}

}  // namespace
}  // namespace temblor
