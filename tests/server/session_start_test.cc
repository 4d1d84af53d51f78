#include <chrono>

#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;
using test::Must;
using SessionStartTest = LiveRunnerFixture;

TEST_F(SessionStartTest, AfterAShortOutageTheTimelineIsWhereItWouldHaveBeen) {
  Open();
  Play(1s);
  const TimedInput input{Set("sand.h=3").tick, Assign("sand.h=3").input};
  const std::string timeline = broadcast().timeline();
  const Tick before = Sounding();
  Drop();
  clock_.Advance(10s);
  clock_.StepWallTime(-1h);
  Open();
  Play(100ms);
  EXPECT_EQ(broadcast().timeline(), timeline);
  EXPECT_EQ(Sounding(), before + 10100ms);

  Engine uninterrupted = Must(Engine::Start(options_.scene));
  while (uninterrupted.now() < Computed()) {
    uninterrupted.Advance(InputsAt({input}, uninterrupted.now()));
  }
  EXPECT_EQ(State(), uninterrupted.Save());
  EXPECT_EQ(LoggedState(), State());
  EXPECT_EQ(Must(Reader().Sessions()).size(), 1);
}

TEST_F(SessionStartTest, AfterANightItCarriesOnFromTheLoggedState) {
  Open();
  Play(1s);
  const std::string state = State();
  const Tick end = Computed();
  Drop();
  clock_.Advance(10h);
  Open();
  EXPECT_EQ(State(), state);
  Play(1s);
  EXPECT_GT(Sounding(), end);
  EXPECT_LT(Sounding(), end + 1s);
  EXPECT_EQ(broadcast().info().session, 1);
}

TEST_F(SessionStartTest, TheFirstNodeThatPlayedOnIsCaughtUpWithAndNoOther) {
  Open();
  Play(1s);
  const Tick coasted_to = Sounding() + 150s;
  Drop();
  clock_.Advance(150s);
  Open();
  runner_->OnJoin(std::nullopt);
  runner_->OnJoin(coasted_to + kLongestCoast);
  EXPECT_LT(Sounding(), TickAt(2000));
  runner_->OnJoin(coasted_to);
  runner_->OnJoin(coasted_to + 1min);
  EXPECT_EQ(Sounding(), coasted_to);
  Play(100ms);
  EXPECT_GT(Computed(), Sounding());
  EXPECT_EQ(LoggedState(), State());
}

TEST_F(SessionStartTest, AnEndedSessionOrAnotherSceneIsNotResumed) {
  Open();
  Play(500ms);
  runner_->Leave();
  Open();
  EXPECT_EQ(broadcast().info().session, 1);
  Open("quicksand", {"sand.h=2"});
  EXPECT_EQ(broadcast().info().session, 2);
  runner_->End();
  Open("quicksand", {"sand.h=2"});
  EXPECT_EQ(broadcast().info().session, 3);
  EXPECT_EQ(State(), Must(Engine::Start(options_.scene)).Save());
}

TEST_F(SessionStartTest, ANewSessionCanContinueTheLastOfItsScene) {
  options_.carry_on = true;
  Open();
  Play(1s);
  runner_->End();
  Engine ended = Must(Engine::Restore(options_.scene, State()));
  ended.RestartTimeline();
  Open("scratch");
  runner_->End();
  Open();
  EXPECT_EQ(broadcast().info().session, 3);
  EXPECT_EQ(State(), ended.Save());
  Play(500ms);
  EXPECT_EQ(LoggedState(), State());
}

TEST_F(SessionStartTest, ABuiltInSceneThatAnUpgradeChangedPlaysOnAsItWas) {
  const SceneSource earlier{.name = "scratch",
                            .text = "instrument.model = 'scratch'",
                            .overrides = {"scratch.gain_db=-3", "main.volume_db=-6"}};
  const std::vector<std::string> reordered = {earlier.overrides[1], earlier.overrides[0]};
  Open(Must(ParseScene(earlier)));
  Play(500ms);
  Open("scratch", reordered);
  EXPECT_EQ(broadcast().info().session, 1);
  EXPECT_EQ(broadcast().scene()->source, earlier);
  runner_->End();
  options_.carry_on = true;
  Open("scratch", reordered);
  EXPECT_EQ(broadcast().info().session, 2);
  EXPECT_EQ(broadcast().scene()->source, earlier);
  Open("scratch");
  EXPECT_EQ(broadcast().scene()->source, options_.scene->source);
}

TEST_F(SessionStartTest, AChangedFileWithABuiltInScenesNameIsNotResumed) {
  Open("scratch");
  Play(500ms);
  Open(Must(ParseScene({.name = "scratch", .text = "instrument.model = 'scratch'"})));
  EXPECT_EQ(broadcast().info().session, 2);
}

TEST_F(SessionStartTest, ASceneThatIsOnlyWrittenOtherwiseIsResumed) {
  Open("[[instrument]]\nmodel = 'scratch'");
  Play(500ms);
  Open("# Now with a comment.\nformat = 1\n\n[[instrument]]\nmodel = \"scratch\"");
  EXPECT_EQ(broadcast().info().session, 1);
}

TEST_F(SessionStartTest, ASceneThatNowAsksForFastSinesGetsThem) {
  Open("instrument.model = 'scratch'");
  Play(500ms);
  Open("fast_sines = true\ninstrument.model = 'scratch'");
  EXPECT_TRUE(broadcast().scene()->fast_sines);
}

}  // namespace
}  // namespace temblor::server
