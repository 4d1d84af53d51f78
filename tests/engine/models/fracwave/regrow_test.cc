// The action that grows a score's mutations anew.
#include <set>

#include "engine/models/fracwave/score.h"
#include "tests/engine/signal/listening.h"

namespace temblor::fracwave {
namespace {

using test::FailsWith;

// A second of 400 Hz, and then one of its mutant.
constexpr char kScore[] = R"(
  cell = { name = "p", f_osc = 400, f_ref = 0, duration_ms = 1000, oversampling = 128 }
  stream = { name = "s", mutate = "p", cells = 2, percent = { f_osc = 40 } }
)";

test::Solo Regrowing() { return {"fracwave", absl::StrCat("regrowth = true\n", kScore)}; }

// How fast the table is read, over a millisecond.
double Pitch(test::Solo& solo) {
  const double before = solo.Output("read_head");
  solo.Play(1);
  return 1000 * std::fmod(solo.Output("read_head") - before + 1, 1);
}

// Plays one round.
std::pair<double, double> Pitches(test::Solo& solo) {
  solo.Play(499);
  const double first = Pitch(solo);
  solo.Play(999);
  const double second = Pitch(solo);
  solo.Play(500);
  return {first, second};
}

TEST(FracWaveRegrow, ChangesNothingUntilItIsDone) {
  EXPECT_TRUE(Regrowing().Play(3000) == test::Solo("fracwave", kScore).Play(3000));
}

TEST(FracWaveRegrow, GivesNewMutantsOfTheSameFirstCellWhichThenStay) {
  test::Solo solo = Regrowing();
  std::set<int> mutants;
  for (int generation = 0; generation < 20; ++generation) {
    const auto [first, mutant] = Pitches(solo);
    EXPECT_NEAR(first, 400, 0.01);
    EXPECT_NEAR(mutant, 400, 80);
    EXPECT_NEAR(Pitches(solo).second, mutant, 0.01);
    mutants.insert(static_cast<int>(100 * mutant));
    solo.Act("regrow");
  }
  EXPECT_EQ(mutants.size(), 20);
}

TEST(FracWaveRegrow, ReachesAsFarAsItIsTold) {
  const auto moved_hz = [](double reach) {
    test::Solo solo = Regrowing();
    solo.Act("regrow", {reach});
    return Pitches(solo).second - 400;
  };
  ASSERT_GT(std::abs(moved_hz(1)), 1);
  EXPECT_NEAR(moved_hz(3), 3 * moved_hz(1), 0.01);
  EXPECT_NEAR(moved_hz(0), 0, 0.01);
}

TEST(FracWaveRegrow, ANodeThatJoinsHasTheSameGeneration) {
  test::Solo solo = Regrowing();
  solo.Play(1200);
  for (const double reach : {1.0, 2.5}) {
    solo.Act("regrow", {reach});
    solo.Play(1);
    test::ExpectJoinerAgrees(solo, 2000);
  }
}

TEST(FracWaveRegrow, LeavesAnotherEngineOfTheSceneAlone) {
  const auto scene =
      test::MakeScene(test::SoloText("fracwave", absl::StrCat("regrowth = true\n", kScore)));
  test::Solo left_alone(scene);
  test::Solo regrown(scene);
  regrown.Act("regrow");
  EXPECT_FALSE(regrown.Play(2000) == Regrowing().Play(2000));
  EXPECT_TRUE(left_alone.Play(2000) == Regrowing().Play(2000));
}

TEST(FracWaveRegrow, GrowsEveryWalkInPlace) {
  Score score = test::Must(ReadScore(test::Must(ParseToml(R"(
    cell = { name = "p" }
    stream = [{ name = "s", mutate = "p", percent = { a = 10 } }, { name = "ss", sequence = ["s", "s"] },
              { name = "t", mutate = "p", percent = { a = 10 } }])",
                                                          "score.toml")),
                                     0));
  const Score before = score;
  score.Grow({.number = 1});
  EXPECT_EQ(score.streams, before.streams);
  ASSERT_EQ(score.cells.size(), 19);
  for (size_t i = 0; i < score.cells.size(); ++i)
    EXPECT_EQ(score.cells[i].mutation == before.cells[i].mutation, i == 0) << i;
}

TEST(FracWaveRegrow, CanOnlyBeDoneInASceneThatOlderEnginesRefuse) {
  EXPECT_EQ(Regrowing().scene().revision, 6);
  const test::Solo plain("fracwave", kScore);
  EXPECT_EQ(plain.scene().revision, 1);
  EXPECT_THAT(ActionInput(plain.scene(), "it.regrow", {}), FailsWith("regrow"));
}

TEST(FracWaveRegrow, NeedsSomethingToGrow) {
  EXPECT_THAT(test::TryScene(test::SoloText("fracwave", "regrowth = true")), FailsWith("mutate"));
}

}  // namespace
}  // namespace temblor::fracwave
