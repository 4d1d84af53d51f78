#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/timeline/pending_settings.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor {
namespace {

using test::FailsWith;
using test::Must;

class Steering : public testing::Test {
 protected:
  // `more` is added to a scene with two chains and a sensor.
  void Start(const std::string& more = "") {
    engine_.emplace(Must(Engine::Start(test::MakeScene(kTwoChains + more))));
  }
  void Do(const Input& input) {
    Must(CheckInputs(*engine_, {&input, 1}));
    engine_->Advance({&input, 1});
  }
  void Set(const std::string& assignment) { Do(Must(SetInput(engine_->scene(), assignment))); }
  void Sense(double cm) { Do({.kind = Input::Kind::kReading, .target = "door", .values = {cm}}); }
  void Wait(int ticks) {
    for (int tick = 0; tick < ticks; ++tick) engine_->Advance();
  }
  double Number(int part, const char* name) const {
    return engine_->part(part).parameters().Number(name);
  }

  static constexpr const char* kTwoChains = R"(
    [[instrument]]
    name = "one"
    model = "frenkel-kontorova"
    theta_high = 1
    combinations = [{ parameter = "h", values = [1, 2, 4] }]
    [[instrument]]
    name = "two"
    model = "frenkel-kontorova"
    theta_high = 1
    [[sensor]]
    name = "door"
    advances = ["one"]
  )";
  std::optional<Engine> engine_;
};

TEST_F(Steering, AVisitorAdvancesTheCombinationAndIsAnEvent) {
  Start();
  Wait(5);
  Do({.kind = Input::Kind::kTrigger, .target = "door"});
  EXPECT_THAT(engine_->events(),
              testing::ElementsAre(Event{TickAt(5), "distance", "one", 1, "door"}));
  EXPECT_EQ(Number(0, "h"), 2);
}

TEST_F(Steering, ASettingPinsAParameterUntilItIsHandedBack) {
  Start();
  Set("ONE.h=9");
  Do({.kind = Input::Kind::kNext});
  EXPECT_EQ(Number(0, "h"), 9);
  Set("one.h=cycle");
  EXPECT_EQ(Number(0, "h"), 2);
}

TEST_F(Steering, AWrongSettingIsRefusedByName) {
  Start();
  const auto attempt = [&](const char* assignment) -> absl::Status {
    ASSIGN_OR_RETURN(const Input input, SetInput(engine_->scene(), assignment));
    return CheckInputs(*engine_, {&input, 1});
  };
  EXPECT_THAT(attempt("one.kapa=1"), FailsWith("did you mean \"kappa\""));
  EXPECT_THAT(attempt("one.h=nan"), FailsWith("from 0 to 100"));
  EXPECT_THAT(attempt("one.particles=3"), FailsWith("cannot change while playing"));
  EXPECT_THAT(attempt("one.dt=0.9"), FailsWith("unstable"));
  EXPECT_THAT(attempt("one.x_index=35"), FailsWith("from 0 to 34"));
  EXPECT_THAT(attempt("main.speaker_gain_db[3]=-1"), FailsWith("speakers 1 to 2"));
}

TEST_F(Steering, AWrongInputInALogChangesNothing) {
  Start();
  Engine untouched = Must(Engine::Start(engine_->shared_scene()));
  const std::vector<Input> wrong = {
      {.target = "one", .name = "h", .values = {NAN}},
      {.target = "one", .name = "h"},
      {.target = "nobody", .name = "h", .values = {1}},
      {.kind = Input::Kind::kAction, .target = "main", .name = "identify_speaker", .index = -4},
      {.kind = Input::Kind::kReading, .target = "door"}};
  engine_->Advance(wrong);
  untouched.Advance();
  EXPECT_TRUE(engine_->Save() == untouched.Save());
}

TEST_F(Steering, ARouteMapsARangeThroughACurve) {
  Start(R"([[route]]
    from = "door"
    to = "two.f_offset"
    in = [200, 0]
    out = [100, 400]
    curve = "exponential")");
  Wait(3);
  EXPECT_EQ(Number(1, "f_offset"), 300) << "a sensor that has not been heard moves nothing";
  Sense(100);
  EXPECT_NEAR(Number(1, "f_offset"), 200, 1e-9);
  Sense(390);
  EXPECT_NEAR(Number(1, "f_offset"), 100, 1e-9);
}

TEST_F(Steering, ARouteSmoothsWithItsTimeConstant) {
  Start(R"([[route]]
    from = "door"
    to = "main.volume_db"
    in = [0, 100]
    out = [0, -10]
    smoothing_ms = 50)");
  Sense(0);
  Sense(100);
  Wait(49);
  EXPECT_NEAR(Number(2, "volume_db"), -10 * (1 - std::exp(-1)), 1e-9);
}

TEST_F(Steering, ARouteToATriggerFiresOnARiseAndThenRecovers) {
  Start(R"([[route]]
    from = "door"
    to = "one.next"
    in = [200, 0]
    recover_ms = 50)");
  for (const double cm : {200, 20, 10, 200, 20}) Sense(cm);
  EXPECT_EQ(engine_->part(0).combination(), 1);
  Sense(200);
  Wait(50);
  Sense(20);
  EXPECT_EQ(engine_->part(0).combination(), 2);
}

TEST_F(Steering, ACycleOfRoutesDoesNotDependOnTheirOrder) {
  const std::string there = "[[route]]\nfrom = 'one.loudness'\nto = 'two.b'\nout = [1, 4]\n";
  const std::string back = "[[route]]\nfrom = 'two.loudness'\nto = 'one.b'\nout = [4, 1]\n";
  const auto outcome = [&](const std::string& routes) {
    Start(routes);
    Wait(2000);
    return std::pair(Number(0, "b"), Number(1, "b"));
  };
  EXPECT_EQ(outcome(there + back), outcome(back + there));
  EXPECT_NE(outcome(there + back).second, outcome(there).second);
}

TEST_F(Steering, AnUnsetParameterIsTheScenesTheCombinationsOrItsRoutes) {
  Start("[[route]]\nfrom = 'door'\nto = 'two.f_offset'\nin = [0, 100]\nout = [0, 1000]");
  Sense(50);
  for (const char* address : {"one.h", "one.theta_high", "two.f_offset", "two.kappa"}) {
    Set(absl::StrCat(address, "=0.5"));
    Set(absl::StrCat(address, "=default"));
  }
  Do({.kind = Input::Kind::kNext});
  EXPECT_EQ(Number(0, "h"), 2);
  EXPECT_EQ(Number(0, "theta_high"), 1);
  EXPECT_EQ(Number(1, "f_offset"), 500);
  EXPECT_TRUE(engine_->part(1).parameters()["kappa"].is_default());
}

TEST_F(Steering, OneItemCanBeUnset) {
  Start("[[room]]\nname = 'hall'\nring = [{ gain_db = -1 }, { gain_db = -2 }]");
  const auto gains = [&] { return engine_->part(2).parameters()["speaker_gain_db"]; };
  Set("hall.speaker_gain_db=[-5, -6]");
  Set("hall.speaker_gain_db[2]=default");
  EXPECT_THAT(gains().items, testing::ElementsAre(-5, -2));
  Set("hall.speaker_gain_db[1]=default");
  EXPECT_EQ(gains().source, Value::Source::kScene);
}

TEST_F(Steering, TheCombinationCanBeSet) {
  Start();
  Set("one.combination=2");
  EXPECT_EQ(Number(0, "h"), 4);
  EXPECT_THAT(engine_->events(), testing::ElementsAre(Event{Tick(), "operator", "one", 2}));
  EXPECT_THAT(SetInput(engine_->scene(), "one.combination=3"), FailsWith("from 0 to 2"));
  EXPECT_THAT(SetInput(engine_->scene(), "two.combination=0"), FailsWith("no combinations"));
}

TEST_F(Steering, AConflictThatARouteCausedBlocksNothingElse) {
  Start("[[route]]\nfrom = 'door'\nto = 'main.speaker_gain_db[8]'");
  Sense(50);
  Set("main.mute=true");
  EXPECT_EQ(engine_->sound().rooms[0].speakers[0].gain, 0);
}

TEST_F(Steering, APresetIsAListOfInputs) {
  Start("[[preset]]\nname = 'calm'\nset = { one.h = 8, 'two.v' = 0.5, main.mute = true }");
  engine_->Advance(engine_->scene().presets[0].inputs);
  EXPECT_EQ(Number(0, "h"), 8);
  EXPECT_EQ(Number(1, "v"), 0.5);
  EXPECT_EQ(engine_->sound().rooms[0].speakers[0].gain, 0);
}

}  // namespace
}  // namespace temblor
