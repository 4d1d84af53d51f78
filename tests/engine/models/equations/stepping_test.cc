// Steps, events, chance, steering, the rest of the scene, and blow-ups.
#include <cmath>
#include <numeric>

#include <absl/strings/str_replace.h>

#include "engine/timeline/pending_settings.h"
#include "tests/engine/models/equations/played_equations.h"

namespace temblor::equations {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

double MeanOf(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

TEST(SteppingTest, TakesRateStepsInASecondAndKeepsTimeWithoutDrift) {
  for (const double rate : {3.0, 1000.0, 44100.0, 48000.0}) {
    Played played("next c = c + 1", absl::StrCat("dt = 0.1\nrate_hz = ", rate));
    EXPECT_EQ(played.Run(1000)["c"], rate);
    EXPECT_EQ(played["t"], rate * 0.1);
  }
  Played played("x' = 1", "dt = 0.5");
  played.Run(4).Set("it.dt=0.25");
  played.Set("it.rate_hz=2000");
  EXPECT_EQ(played.Run(2)["t"], 3);
  EXPECT_EQ(played["x"], 3);
}

TEST(SteppingTest, MapsAndFlowsReadTheValuesFromBeforeTheStep) {
  Played played("next a = b; next b = a; x' = a; next seen = x",
                "dt = 1\nstart = { a = 1, b = 'a + 1' }");
  played.Run(2);
  EXPECT_THAT((std::array{played["a"], played["b"], played["x"], played["seen"]}),
              ElementsAre(1, 2, 3, 1));
}

TEST(SteppingTest, ReachesPastTheEndsAsTold) {
  const auto left = [](const char* ends) {
    return Played("v = 10*i; r = v[i-1] + n[i+1]", absl::StrCat("copies = 3\nends = '", ends, "'"))
        .All("r");
  };
  EXPECT_THAT(left("ring"), ElementsAre(33, 13, 23));
  EXPECT_THAT(left("fixed"), ElementsAre(3, 13, 20));
  EXPECT_THAT(left("free"), ElementsAre(13, 13, 23));
}

TEST(SteppingTest, AnEventFiresAsItsConditionBecomesTrue) {
  Played played(R"(next x = (x + 1) % 10
                   when high: x >= 5 then highs = highs + 1
                   next y = y + 1
                   when always: y > 0 then y = 0, resets = resets + 1
                   when echo: always then echoes = echoes + 1)",
                "start = { x = 7, highs = 0, resets = 0, echoes = 0 }");
  EXPECT_EQ(played.Run(7)["highs"], 0);
  EXPECT_EQ(played.Run(1)["high"], 1);
  EXPECT_EQ(played.Run(1)["high"], 0);
  EXPECT_EQ(played.Run(21)["highs"], 3);
  EXPECT_EQ(played["resets"], 30) << "its own `then` makes it false again";
  EXPECT_EQ(played["echoes"], 29) << "a pulse is new each time";
}

TEST(SteppingTest, CollidingCopiesSwapTheirVelocities) {
  Played played(R"(x'' = 0
                   when left: i > 1 and x < x[i-1] then x' = x'[i-1]
                   when right: i < n and x > x[i+1] then x' = x'[i+1])",
                "copies = 3\nrate_hz = 8000\nstart = { x = 'i', \"x'\" = 'i == 1' }");
  EXPECT_THAT(played.Run(400).All("x'"), ElementsAre(0, 0, 1));
}

TEST(SteppingTest, ChanceHasItsDistributionAndFollowsTheSeed) {
  constexpr char kChance[] =
      "g = noise(); u = uniform(); r = random(); square = g^2; both = g*noise()\n"
      "f(a) = noise(); twice = f(0)*f(0); next last = g; lag = last*g; x' = g";
  Played played(kChance, "copies = 16000\ndt = 1");
  const std::vector<double> fixed = played.All("r");
  played.Run(1);
  EXPECT_NEAR(played["x"], played["last"], 1e-15) << "it holds through a step's stages";
  EXPECT_EQ(played.All("r"), fixed);
  for (const auto& [name, mean] : {std::pair("g", 0.0),
                                   {"square", 1},
                                   {"u", 0.5},
                                   {"r", 0.5},
                                   {"both", 0},
                                   {"twice", 0},
                                   {"lag", 0}})
    EXPECT_NEAR(MeanOf(played.All(name)), mean, 0.04) << name;
  const auto first = [&](const char* seed) {
    return test::TraceAt(*test::MakeScene(SceneText(kChance), {seed}), 1);
  };
  EXPECT_EQ(first("seed=1"), first("seed=1"));
  EXPECT_NE(first("seed=1")["r"], first("seed=2")["r"]);
  EXPECT_NE(first("seed=1")["g"], first("seed=2")["g"]);
}

TEST(SteppingTest, ParametersAreLiveAndKeepTheirLetterCase) {
  const std::string rest = "copies = 2\nparameters = { k = 1, K = 2, rho = 3, m = [4, 5] }\n";
  Played played("r = 1000*k + 100*K + 10*rho + m", rest + "K = 6");
  EXPECT_THAT(played.All("r"), ElementsAre(1634, 1635));
  for (const char* assignment : {"it.K=7", "it.RHO=-9", "it.m[2]=0"}) played.Set(assignment);
  EXPECT_THAT(played.Run(1).All("r"), ElementsAre(1614, 1610));
  const auto scene = test::MakeScene(SceneText("r = 10*k + K", rest), {"it.k=3", "it.K=4"});
  EXPECT_EQ(test::TraceAt(*scene, 0)["r[1]"], 34);
}

TEST(SteppingTest, OnlyItsOwnNamesKeepAnInstrumentsKeysApart) {
  const std::string text = SceneText("r = k + 10*k_on + 100*K_on", R"(
    parameters = { k = 1, k_on = 0, K_on = 0 }
    k = 2
    k_on = 3
    [[instrument]]
    model = "equations"
    parameters = { k = 1, K = 2 }
    equations = "r = K")");
  const auto scene = test::MakeScene(text, {"it.K=9", "it.K-on=5"});
  const Parameters& parameters = scene->instruments[0].parameters;
  EXPECT_THAT(
      (std::array{parameters.Number("k"), parameters.Number("k_on"), parameters.Number("K_on")}),
      ElementsAre(9, 3, 5));
  EXPECT_THAT(test::TryScene(absl::StrReplaceAll(text, {{"k_on = 3", "K = 3"}})),
              FailsWith("already given"));
}

TEST(SteppingTest, AListOfAParameterIsAlwaysWhole) {
  Played played("r = m", "copies = 3\nparameters = { m = [1, 2, 4] }");
  played.Set("it.m=5");
  played.Set("it.m[2]=7");
  EXPECT_THAT(played.Run(1).All("r"), ElementsAre(5, 7, 5));
  const PartSettings& settings = played.engine().part(0).settings();
  EXPECT_EQ(settings.Format(settings.parameters().RowOf("m")), "[5, 7, 5]");
  const Scene& scene = played.engine().scene();
  EXPECT_THAT(SetInput(scene, "it.m=[5, 7]"), FailsWith("a list of all 3"));
  EXPECT_THAT(test::TryScene(scene.source.text, {"it.m=[5, 7]"}), FailsWith("a list of all 3"));
}

TEST(SteppingTest, ARouteSpansAParametersUsualRange) {
  Played played(
      "r = a",
      "parameters = { a = 5 }\n[[sensor]]\nname = 'door'\n[[route]]\nfrom = 'door'\nto = 'it.a'");
  played.Give({.kind = Input::Kind::kReading, .target = "door", .values = {300}});
  EXPECT_EQ(played.Run(1)["r"], 7.5);
}

TEST(SteppingTest, ActionsSetKickAndRestart) {
  Played played("x'' = 0", "copies = 2\nstart = { x = 'i' }");
  played.Act("set_x[2]", {7});
  EXPECT_THAT(played.Run(1).All("x"), ElementsAre(1, 7));
  played.Act("kick", {2});
  EXPECT_THAT(played.Run(1).All("x'"),
              Each(testing::AllOf(testing::Ne(0), testing::DoubleNear(0, 2))));
  EXPECT_NEAR(played["x"], 1, 0.002);
  played.Act("restart");
  EXPECT_THAT(played.Run(1).All("x"), ElementsAre(1, 2));
  EXPECT_EQ(played["t"], 0.001);
  EXPECT_EQ(played["restarts"], 0);
}

TEST(SteppingTest, ReadsTheLastTickOfAnInstrumentBeforeOrAfterIt) {
  Played played("next c = c + 1; seen = later.echo[n + 1 - i]; past = later.echo[i + 1]",
                "copies = 2\n[[instrument]]\nname = 'later'\nmodel = 'equations'\ncopies = 2\n"
                "equations = 'echo = it.c[i] + 100*i'");
  played.Run(5);
  EXPECT_THAT(played.All("echo", 1), ElementsAre(104, 204));
  EXPECT_THAT(played.All("seen"), ElementsAre(203, 103));
  EXPECT_THAT(played.All("past"), ElementsAre(203, 0));
}

TEST(SteppingTest, SeesEachPulseOnceAtAnyRate) {
  for (const int rate : {100, 1000, 48000}) {
    Played played(
        "next sum = sum + door.event; when in: door.event then count = count + 1\ncm = door",
        absl::StrCat("start = { count = 0 }\nrate_hz = ", rate, "\n[[sensor]]\nname = 'door'"));
    EXPECT_EQ(played["cm"], 400) << "nobody is there until the sensor says so";
    played.Give({.kind = Input::Kind::kReading, .target = "door", .values = {60}});
    for (int visit = 0; visit < 5; ++visit) {
      played.Give({.kind = Input::Kind::kTrigger, .target = "door"});
      played.Run(std::max(1, 1000 / rate));
    }
    played.Run(20);
    EXPECT_THAT((std::array{played["sum"], played["count"], played["cm"]}), ElementsAre(5, 5, 60))
        << rate;
  }
}

TEST(SteppingTest, OnlyTheCopyThatBlowsUpStartsAgain) {
  Played played("next x = x*(1 + 9*(i == 2)); next age = age + 1",
                "copies = 3\nlimit = 500\nstart = { x = 1 }");
  EXPECT_EQ(played.Run(2).fault(), "");
  EXPECT_THAT(played.Run(2).All("x"), ElementsAre(1, 10, 1));
  EXPECT_THAT(played.All("age"), ElementsAre(4, 1, 4));
  EXPECT_EQ(played["t"], 0.004);
  EXPECT_EQ(played.Run(2)["restarts"], 2);
  EXPECT_THAT(played.fault(), HasSubstr("2 times, last because x[2] passed the limit"));
}

TEST(SteppingTest, WhatBlowsUpWithTimeStartsTimeAgain) {
  Played played("x' = sqrt(0.0102 - t); r = log(-1)");
  EXPECT_EQ(played.Run(25)["restarts"], 2);
  EXPECT_EQ(played["t"], 0.003);
  EXPECT_EQ(played["r"], 0);
  EXPECT_THAT(played.fault(), HasSubstr("x was infinite or not a number"));
}

TEST(SteppingTest, RefusesARateThatWouldStallIt) {
  Played played("x' = mean(sin(x[j] - x))", "copies = 600\nrate_hz = 1");
  const Input input = Must(SetInput(played.engine().scene(), "it.rate_hz=48000"));
  EXPECT_THAT(CheckInputs(played.engine(), {&input, 1}), FailsWith("is the limit"));
}

}  // namespace
}  // namespace temblor::equations
