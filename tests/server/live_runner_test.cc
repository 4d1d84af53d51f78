#include <chrono>

#include "server/installation/sensor_admission.h"
#include "server/log/database.h"
#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;
using test::FailsWith;
using test::Must;
using LiveRunnerTest = LiveRunnerFixture;

TEST_F(LiveRunnerTest, AnInputSoundsAFixedTimeAfterItArrives) {
  for (const Ticks lead : {30ms, 100ms, 1000ms}) {
    options_.lead = lead;
    Open();
    for (const Ticks pause : {1500ms, 1ms, 7ms, 13ms, 24ms}) {
      Play(pause);
      clock_.Advance(pause % 5);
      const Tick arrived = Sounding();
      EXPECT_EQ(Set("sand.h=2").tick - arrived, lead + kHeadroom);
    }
  }
}

TEST_F(LiveRunnerTest, BlocksAloneLeadAnotherEngineToTheSameState) {
  Open();
  Play(300ms);
  Set("sand.kappa=0.5");
  Set("hall.volume_db=-3");
  Play(500ms);
  EngineReplica replica(options_.scene);
  int inputs = 0;
  for (auto outgoing = broadcast().Read(std::nullopt); outgoing;
       outgoing = broadcast().Read(replica.now())) {
    inputs += std::ssize(outgoing->block->inputs);
    replica.Take(*outgoing->block);
    ASSERT_EQ(outgoing->block->begin, replica.now());
    while (replica.now() < outgoing->block->end) replica.Advance();
  }
  EXPECT_EQ(inputs, 2);
  EXPECT_EQ(replica.mismatches(), 0);
  EXPECT_EQ(replica.engine().Save(), State());
  EXPECT_EQ(LoggedState(), State());
}

TEST_F(LiveRunnerTest, AWrongRequestChangesNothingAndSparesTheOthersOfItsTick) {
  Open();
  Play(300ms);
  const Input unknown{.target = "sand", .name = "hue", .values = {1}};
  const Answer wrong = runner_->Submit({.inputs = {Assign("hall.mute=true"), {unknown}}});
  Set("sand.h=3");
  EXPECT_THAT(wrong.get(), FailsWith("hue"));
  EXPECT_EQ(ValueOf("hall", "mute"), 0);
  EXPECT_EQ(ValueOf("sand", "h"), 3);
}

TEST_F(LiveRunnerTest, TheLogCoversTheFadeAfterTheEnd) {
  Open();
  Play(500ms);
  runner_->End();
  const SessionInfo session = Must(Reader().LastPlayed());
  EXPECT_TRUE(session.ended);
  EXPECT_EQ(session.end, broadcast().end().value() + kFadeOut);
  EXPECT_THAT(runner_->Submit({.inputs = {Assign("sand.h=2")}}).get(), FailsWith("ending"));
}

TEST_F(LiveRunnerTest, RoomsFollowTheOpeningHoursUnlessOpenedByHand) {
  const auto set_clock = [&](int day, int hour) {
    const absl::Time time =
        absl::FromCivil(absl::CivilHour(2027, 5, day, hour), absl::UTCTimeZone());
    clock_.StepWallTime(absl::ToChronoNanoseconds(time - clock_.WallTime()));
  };
  const auto open_at = [&](int day, int hour) {
    set_clock(day, hour);
    Play(1100ms);
    return ValueOf("hall", "open") == 1;
  };
  set_clock(1, 3);
  Open(R"(hours = { time_zone = "UTC", open = [{ from = "10:00", to = "18:00" }] }
          room = [{ name = "hall" }]
          instrument = [{ model = "frenkel-kontorova" }])");
  Play(150ms);
  runner_->Inspect([](const Engine& engine) {
    EXPECT_EQ(engine.sound().rooms[0].speakers[0].gain, 0) << "a start at night is silent";
  });
  EXPECT_TRUE(open_at(1, 10));
  EXPECT_FALSE(open_at(1, 18));
  Set("hall.open=true");
  EXPECT_TRUE(open_at(1, 22));
  EXPECT_TRUE(open_at(2, 11));
  EXPECT_FALSE(open_at(2, 19));
  EXPECT_EQ(LoggedState(), State());
}

TEST_F(LiveRunnerTest, ASensorCountsOnceAcrossRetriesGatewaysAndRestarts) {
  using Outcome = SensorAdmission::Outcome;
  Open();
  std::optional<SensorAdmission> admission(std::in_place, *runner_, *log_, clock_);
  const auto fire = [&](const char* id, std::chrono::milliseconds age, bool replaying = false) {
    const Outcome outcome =
        admission->Fire(options_.scene->sensors[0], {80, id, age}, replaying).outcome;
    Play(50ms);
    return outcome;
  };
  Play(300ms);
  EXPECT_EQ(fire("a", 0ms), Outcome::kPlayed);
  EXPECT_EQ(fire("a", 50ms), Outcome::kDuplicate);
  EXPECT_EQ(fire("b", 0ms), Outcome::kRecovering);
  Play(2s);
  EXPECT_EQ(fire("c", 2100ms), Outcome::kTooOld);
  EXPECT_EQ(fire("d", 0ms, /*replaying=*/true), Outcome::kReplaying);
  EXPECT_EQ(fire("e", 0ms), Outcome::kPlayed);
  Open();
  admission.emplace(*runner_, *log_, clock_);
  EXPECT_EQ(fire("e", 100ms), Outcome::kDuplicate);

  const auto events = Must(Reader().Events(1, {Tick(), Computed()}, 100));
  EXPECT_EQ(std::count_if(events.begin(), events.end(),
                          [](const LoggedEvent& each) { return each.event.kind == "distance"; }),
            2);
}

TEST_F(LiveRunnerTest, AnEventThatFoundTheQueueFullPlaysWhenItComesAgain) {
  Open();
  Play(300ms);
  SensorAdmission admission(*runner_, *log_, clock_);
  const auto fire = [&] { return admission.Fire(options_.scene->sensors[0], {80, "a"}, false); };
  for (size_t i = 0; i < 2 * kLongestQueue; ++i) runner_->Submit({});
  EXPECT_THAT(fire().answer.value().get(), FailsWith("too many"));
  Play(50ms);
  EXPECT_EQ(fire().outcome, SensorAdmission::Outcome::kPlayed);
}

TEST_F(LiveRunnerTest, EveryReadingThatIsAcceptedIsLoggedAndAFloodLetsAMuteThrough) {
  Open(R"(sensor = { name = "door" }
          instrument = { model = "scratch" }
          route = { from = "door", to = "scratch.lambda" })");
  Play(300ms);
  SensorAdmission admission(*runner_, *log_, clock_);
  const auto read = [&](double value) {
    const Input reading{Input::Kind::kReading, "door", "", {}, {value}};
    return admission.Read({&reading, 1}, "gateway");
  };
  EXPECT_THAT(read(1e13), FailsWith("within"));
  int accepted = 0;
  while (read(accepted).ok()) ++accepted;
  EXPECT_EQ(accepted, kLongestQueue);
  const Answer mute = runner_->Submit({.inputs = {Assign("main.mute=true")}});
  runner_->Leave();
  Must(mute.get());
  EXPECT_EQ(Must(Reader().database().Integer("SELECT count(*) FROM inputs WHERE kind = 'reading'")),
            accepted);
}

TEST_F(LiveRunnerTest, AMuteHoldsAgainstARouteAndAcrossSessionsUntilItIsLifted) {
  const std::string scene = R"(instrument = { model = "scratch" }
                               route = { from = "scratch.x", to = "main.mute", out = [0, 0.1] })";
  Open(scene);
  Set("main.mute=true");
  EXPECT_EQ(ValueOf("main", "mute"), 1);
  EXPECT_EQ(LoggedState(), State());
  runner_->End();
  Open(scene);
  Play(500ms);
  EXPECT_EQ(ValueOf("main", "mute"), 1);
  Set("main.mute=false");
  EXPECT_EQ(WholeValueOf("main", "mute").source, Value::Source::kRoute);
}

TEST_F(LiveRunnerTest, AnIndexPastTheLastIsTakenAndNoted) {
  Open("gallery");
  EXPECT_THAT(Set("web.mass[15]=3").notes, testing::IsEmpty());
  EXPECT_THAT(Set("web.mass[99]=3").notes,
              testing::ElementsAre("web.mass[99] has no effect: web has 15 particles"));
}

}  // namespace
}  // namespace temblor::server
