// Cues and fades as they play.
#include "engine/scene/address.h"
#include "engine/timeline/pending_settings.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"
#include "tests/support/random_inputs.h"

namespace temblor {
namespace {

class CuesAndFades : public testing::Test {
 protected:
  void Start(const std::string& more = "") {
    engine_ = test::Must(Engine::Start(test::MakeScene(more + R"(
        sensor = [{ name = "door", advances = [] }, { name = "fader", kind = "value", range = [0, 1] }]
        [[instrument]]
        name = "it"
        model = "equations"
        copies = 3
        parameters = { a = 0, b = 100, c = 1, list = [0, 0, 0] }
        combinations = { parameter = "c", values = [1, 2, 3] }
        equations = """
          next x = x + 1
          when tenth: x >= 10*i then x = 0
        """
        [[instrument]]
        name = "web"
        model = "lattice")")));
  }

  void Send(const std::string& assignment, Fade fade = {}) {
    inputs_.push_back(test::Must(SetInput(engine_->scene(), assignment)));
    inputs_.back().fade = fade;
  }
  void Fire(const std::string& cue, std::vector<double> late = {}) {
    inputs_.push_back({Input::Kind::kCue, cue, "", {}, std::move(late)});
  }
  // Through its saved state at every tick, so that nothing is left out of that.
  void Play(int ticks) {
    for (int i = 0; i < ticks; ++i) {
      engine_->Advance(std::exchange(inputs_, {}));
      for (const Event& event : engine_->events()) {
        if (event.instrument.empty())
          fired_.push_back(absl::StrCat(event.source, "@", Count(event.tick)));
      }
      engine_ = test::Must(Engine::Restore(engine_->shared_scene(), engine_->Save()));
    }
  }
  const Value& Whole(const char* name, int part = 0) const {
    return engine_->part(part).parameters()[name];
  }
  double Number(const char* name, int part = 0) const { return Whole(name, part).number; }

  std::optional<Engine> engine_;
  std::vector<Input> inputs_;
  std::vector<std::string> fired_;
};

TEST_F(CuesAndFades, AFadeFollowsItsCurveAndArrivesExactly) {
  const std::pair<Curve, double> at_a_quarter[] = {{Curve::kLinear, 475},
                                                   {Curve::kExponential, 200},
                                                   {Curve::kSquare, 193.75},
                                                   {Curve::kRoot, 850},
                                                   {Curve::kSmooth, 334.375}};
  for (const auto& [curve, expected] : at_a_quarter) {
    Start();
    Send("it.b=1600", {Ticks(40), curve});
    Play(10);
    EXPECT_NEAR(Number("b"), expected, 1e-9) << NameOf(curve);
    Play(30);
    EXPECT_EQ(Number("b"), 1600);
    EXPECT_THAT(engine_->part(0).fades().running(), testing::IsEmpty());
  }
}

TEST_F(CuesAndFades, AChoiceASwitchAndTheCombinationChangeHalfway) {
  Start();
  const auto changed = [&] {
    return std::tuple(Number("mute", 2), engine_->part(0).combination());
  };
  Send("main.mute=true", {Ticks(20), Curve::kSquare});
  Send("it.combination=2", {Ticks(20)});
  Play(9);
  EXPECT_EQ(changed(), std::tuple(0, 0));
  Play(1);
  EXPECT_EQ(changed(), std::tuple(1, 2));
}

TEST_F(CuesAndFades, AHandOrARouteTakesAFadeOver) {
  Start("route = { from = 'fader', to = 'it.b', out = [0, 10] }");
  Send("it.a=100", {Ticks(100)});
  Send("it.b=0", {Ticks(100)});
  Play(10);
  Send("it.a=-5");
  inputs_.push_back({Input::Kind::kReading, "fader", "", {}, {0.5}});
  Play(200);
  EXPECT_EQ(Number("a"), -5);
  EXPECT_EQ(Number("b"), 5);
}

TEST_F(CuesAndFades, ASecondFadeStartsFromWhereTheFirstHasGot) {
  Start();
  Send("it.a=100", {Ticks(100)});
  Play(40);
  Send("it.a=0", {Ticks(10)});
  Play(5);
  EXPECT_EQ(Number("a"), 20);
}

TEST_F(CuesAndFades, AHandOnOneItemLeavesTheOthersFading) {
  Start();
  Send("it.list=[10, 20, 30]", {Ticks(10)});
  Play(2);
  Send("it.list[1]=-1");
  Send("it.list[3]=0", {Ticks(6)});
  Play(3);
  EXPECT_THAT(Whole("list").items, testing::ElementsAre(-1, 10, 3));
  Play(9);
  EXPECT_THAT(Whole("list").items, testing::ElementsAre(-1, 20, 0));
}

TEST_F(CuesAndFades, AFadeToTheDefaultLeavesNothingSet) {
  Start();
  Send("it.b=0");
  Send("it.c=9");
  Play(1);
  Send("it.b=default", {Ticks(10)});
  Send("it.c=cycle", {Ticks(10)});
  Play(5);
  EXPECT_EQ(Number("b"), 50);
  EXPECT_EQ(Number("c"), 5);
  Play(5);
  EXPECT_TRUE(Whole("b").is_default());
  EXPECT_TRUE(engine_->part(0).settings().Cycles(engine_->part(0).parameters().RowOf("c")));
}

TEST_F(CuesAndFades, PieceTimeLoopsAndTheInstrumentsGoOn) {
  Start(R"(loop_s = 0.05
           cue = [{ name = "top", at_s = 0, set = { it.a = 0 } },
                  { name = "late", at_s = "40ms", set = { it.a = 20 }, fade_s = 0.02 }])");
  Play(45);
  EXPECT_EQ(Number("a"), 5);
  EXPECT_EQ(Whole("a").source, Value::Source::kCue);
  Play(60);
  EXPECT_THAT(fired_, testing::ElementsAre("top@0", "late@40", "top@50", "late@90", "top@100"));
  EXPECT_EQ(engine_->cues().piece_time(), Ticks(5));
  EXPECT_NEAR(engine_->part(0).model().ReadOutput(0, 0), 0.105, 1e-12);
}

TEST_F(CuesAndFades, EventsAndWaitsFireCuesAndAWaitStartsAgain) {
  Start(R"(cue = [{ name = "calm", after = "visitor", wait_s = 0.03, set = { it.a = 0 } },
                  { name = "visitor", on = "door.event", set = { it.a = 1 }, act = "it.next" },
                  { name = "echo", after = "visitor", act = "web.kick" }])");
  for (const int gap : {20, 40}) {
    inputs_.push_back({Input::Kind::kTrigger, "door"});
    Play(gap);
  }
  EXPECT_THAT(fired_,
              testing::ElementsAre("visitor@0", "echo@0", "visitor@20", "echo@20", "calm@50"));
  EXPECT_EQ(engine_->part(0).combination(), 2);
}

TEST_F(CuesAndFades, APulseWithoutAnIndexIsThatOfAnyCopy) {
  Start(R"(cue = [{ name = "any", on = "it.tenth", set = { it.a = 0 } },
                  { name = "third", on = "it.tenth[3]", wait_s = 0.002, set = { it.a = 1 } }])");
  Play(35);
  EXPECT_THAT(fired_, testing::ElementsAre("any@10", "any@20", "any@30", "third@32"));
}

TEST_F(CuesAndFades, ACircleWithAWaitGoesRound) {
  Start(R"(cue = [{ name = "a", at_s = 0.005, after = "b", set = { it.a = 0 } },
                  { name = "b", after = "a", wait_s = 0.01, set = { it.a = 1 } }])");
  Play(30);
  EXPECT_THAT(fired_, testing::ElementsAre("a@5", "b@15", "a@15", "b@25", "a@25"));
}

TEST_F(CuesAndFades, AWayIntoACircleStartsItAgainAndNotASecondTime) {
  Start(R"(loop_s = 0.045
           cue = [{ name = "a", at_s = 0, after = "c", wait_s = 0.01, set = { it.a = 0 } },
                  { name = "b", after = "a", wait_s = 0.01, set = { it.a = 1 } },
                  { name = "c", after = "b", wait_s = 0.01, set = { it.a = 2 } }])");
  Play(70);
  EXPECT_THAT(fired_,
              testing::ElementsAre("a@0", "b@10", "c@20", "a@30", "b@40", "a@45", "b@55", "c@65"));
}

TEST_F(CuesAndFades, LateFadesTakeOverWhereTheyWouldHaveAndAfterTheCueAtTheStart) {
  Start(R"(cue = [{ name = "start", at_s = 0, set = { it.a = 10 } },
                  { name = "up", set = { it.a = 50 }, fade_s = 4 },
                  { name = "down", set = { it.a = 0 }, fade_s = 10 }])");
  Fire("up", {8});
  Fire("down", {5});
  Play(1);
  EXPECT_NEAR(Number("a"), 20, 0.01) << "from 40, after 3 s of the first";
  Fire("down", {6});
  Play(1);
  EXPECT_NEAR(Number("a"), 16, 0.01) << "the same fade, further on";
}

TEST(Fades, ASettingIsRefusedThatARunningFadeWouldPutInConflict) {
  Engine engine = test::Must(Engine::Start(test::MakeScene("quicksand", {"sand.theta_high=0.9"})));
  const auto set = [&](const char* text) { return test::Must(SetInput(engine.scene(), text)); };
  Input fade = set("sand.theta_high=0.2");
  fade.fade = {Ticks(2000)};
  engine.Advance(std::vector{fade});
  const Input low = set("sand.theta_low=0.3");
  EXPECT_THAT(CheckInputs(engine, std::vector{low}), test::FailsWith("the running fade"));
  EXPECT_TRUE(CheckInputs(engine, std::vector{low, set("sand.theta_high=0.5")}).ok());
}

TEST_F(CuesAndFades, ALateCueIsPartWayThroughItsFadeAndDoesNoAction) {
  Start(R"(cue = [{ name = "dusk", set = { it.a = 100 }, fade_s = 100, act = "it.next" },
                  { name = "past", after = "dusk", wait_s = 10, set = { it.b = 0 } },
                  { name = "soon", after = "dusk", wait_s = 25.005, set = { it.b = 1 } }])");
  Fire("dusk", {25});
  Play(10);
  EXPECT_DOUBLE_EQ(Number("a"), 25.01);
  EXPECT_EQ(engine_->part(0).combination(), 0);
  EXPECT_THAT(fired_, testing::ElementsAre("dusk@0", "soon@5"));
}

TEST_F(CuesAndFades, GoStepsThroughTheCuesByHand) {
  Start(
      R"(cue = [{ name = "one", set = { it.a = 1 } }, { name = "timed", at_s = 0.001, set = { it.a = 2 } },
                  { name = "two", set = { it.a = 3 } }])");
  for (const int expected : {0, 2, 0}) {
    ASSERT_EQ(engine_->cues().Standby(), expected);
    Fire(engine_->scene().cues[expected].name);
    Play(2);
  }
}

TEST_F(CuesAndFades, NoCueUndoesAMuteByHand) {
  Start("cue = { name = 'loud', set = { main.mute = false } }");
  Send("main.mute=true");
  HoldMute(engine_->scene(), inputs_.back());
  Fire("loud");
  Play(1);
  EXPECT_EQ(Number("mute", 2), 1);
}

TEST(Fades, AnyLiveParameterOfAnyModelFadesAndIsRestoredOnTheWay) {
  for (const ModelInfo* model : Models()) {
    const auto scene = test::MakeScene(test::SceneOfModel(model->name));
    Engine engine = test::Must(Engine::Start(scene));
    PartSettings expected = engine.part(0).settings();
    Random random(3);
    for (int round = 0; round < 60; ++round) {
      Input input = test::AnyInput(engine, random);
      if (!input.is_setting()) continue;
      input.fade = {Ticks(1 + random.Below(12)), Curve::kSmooth};
      expected = engine.part(0).settings();
      const Resolved found = test::Must(Resolve(*scene, input));
      expected.Apply(input, found);
      engine.Advance({&input, 1});
      Engine joined = test::Must(Engine::Restore(scene, engine.Save()));
      for (int tick = 0; tick < 12; ++tick) {
        engine.Advance();
        joined.Advance();
      }
      ASSERT_TRUE(joined.Save() == engine.Save()) << model->name << " " << input.Address();
      const int item = found.item.value_or(0);
      if (!engine.part(0).settings().Cycles(found.row)) {
        EXPECT_EQ(engine.part(0).settings().at(found.row).item(item),
                  expected.at(found.row).item(item))
            << input.Address();
      }
    }
  }
}

}  // namespace
}  // namespace temblor
