#include <absl/strings/str_replace.h>

#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

using namespace std::chrono_literals;

class ClockCues : public LiveRunnerFixture {
 protected:
  void SetClock(const char* utc) {
    absl::Time time;
    ASSERT_TRUE(absl::ParseTime("%Y-%m-%d %H:%M:%S", utc, &time, nullptr));
    clock_.StepWallTime(absl::ToChronoNanoseconds(time - clock_.WallTime()));
  }
  void StartAt(const char* utc) {
    if (runner_) runner_->End();
    SetClock(utc);
    Open(text_);
    Play(300ms);
  }
  std::vector<std::string> Fired() const {
    std::vector<std::string> names;
    for (const Event& event : runner_->RecentEvents()) {
      if (event.instrument.empty()) names.push_back(event.source);
    }
    return names;
  }
  double Number(const char* name) const { return ValueOf("it", name); }

  // Oslo is at UTC+1, and from 01:00 UTC on Sunday 28 March 2027 at UTC+2.
  std::string text_ = R"(
      hours.time_zone = "Europe/Oslo"
      instrument = { name = "it", model = "equations", equations = "next x = 1", parameters = { a = 0, b = 0, c = 0 } }
      cue = [{ name = "evening", clock = "18:30", set = { it.a = 100 }, fade_s = "20m" },
             { name = "morning", clock = "9:00", set = { it.a = 20, it.b = 1 } },
             { name = "monday", clock = "12:00", days = "mon", set = { it.c = 7 } },
             { name = "night", after = "evening", wait_s = "5h", set = { it.a = 5 } }])";
};

TEST_F(ClockCues, AServerThatStartsInTheEveningPlaysAllThatWouldBeInForce) {
  // 19:00 on either side of the change.
  for (const char* utc : {"2027-03-27 18:00:00", "2027-03-28 17:00:00"}) {
    StartAt(utc);
    EXPECT_THAT(Fired(), testing::ElementsAre("monday", "night", "morning", "evening")) << utc;
    EXPECT_EQ(std::tuple(Number("a"), Number("b"), Number("c")), std::tuple(100, 1, 7));
    EXPECT_TRUE(LoggedState() == State());
  }
  StartAt("2027-03-27 17:00:00");
  EXPECT_EQ(Number("a"), 20) << "at 18:00 it is still day";
  StartAt("2027-03-28 16:40:00");
  EXPECT_NEAR(Number("a"), 60, 0.1) << "halfway through the fade";
  StartAt("2027-03-28 03:00:00");
  EXPECT_EQ(Number("a"), 5) << "the cue after the evening's has come";
}

TEST_F(ClockCues, ATimeThatIsSkippedOrRepeatedFiresOnce) {
  text_ = absl::StrReplaceAll(text_, {{"9:00", "2:30"}});
  StartAt("2027-03-28 00:59:58");
  const auto mornings = [&] { return std::ranges::count(Fired(), "morning") - 1; };
  Play(1s);
  EXPECT_EQ(mornings(), 0);
  Play(1s);
  EXPECT_EQ(mornings(), 1);

  StartAt("2027-10-31 00:29:59");
  Play(2s);
  SetClock("2027-10-31 01:29:59");
  Play(2s);
  EXPECT_EQ(mornings(), 1);
}

TEST_F(ClockCues, AResumedSessionFiresOnlyThoseThatItMissed) {
  StartAt("2027-03-26 07:59:59");
  Play(1s);
  Set("it.b=3");
  Open(text_);
  Play(1s);
  EXPECT_THAT(Fired(), testing::IsEmpty());
  EXPECT_EQ(Number("b"), 3);

  Drop();
  clock_.Advance(10h);
  Open(text_);
  Play(1s);
  EXPECT_THAT(Fired(), testing::ElementsAre("evening"));
  EXPECT_EQ(std::tuple(Number("a"), Number("b")), std::tuple(100, 3));
}

TEST_F(ClockCues, FadesAndWaitsGoOnThroughAPowerCutAndWhatAHandSetStays) {
  const auto cut = [&](std::chrono::seconds length) {
    Drop();
    clock_.Advance(length);
    Open(text_);
    Play(400ms);
  };
  StartAt("2027-03-26 17:35:00");
  cut(10min);
  EXPECT_NEAR(Number("a"), 80, 0.5);
  EXPECT_GT(runner_->Inspect([](const Engine& engine) { return engine.cues().SinceFired(0); }),
            14min);
  cut(10min);
  EXPECT_EQ(Number("a"), 100);
  Set("it.a=7");
  cut(4h + 34min + 50s);
  EXPECT_EQ(Number("a"), 7);
  Play(10s);
  EXPECT_EQ(Number("a"), 5);
  EXPECT_TRUE(LoggedState() == State());

  StartAt("2027-03-26 22:29:59");
  cut(11h);
  Play(2s);
  EXPECT_EQ(Number("a"), 20);
  EXPECT_THAT(Fired(), testing::ElementsAre("night", "morning"));
}

TEST_F(ClockCues, ACueAtTheStartComesAfterAKeptVolumeAndBeforeThem) {
  text_ = absl::StrReplaceAll(
      text_, {{"cue = [", "cue = [{ at_s = 0, set = { it.a = 1, main.volume_db = -40 } },"}});
  StartAt("2027-03-26 19:00:00");
  Set("main.volume_db=-6");
  StartAt("2027-03-26 19:00:00");
  EXPECT_EQ(std::tuple(Number("a"), ValueOf("main", "volume_db")), std::tuple(100, -40));
}

TEST_F(ClockCues, ACrashAtTheStartLosesNone) {
  SetClock("2027-03-26 19:00:00");
  Open(text_);
  Open(text_);
  Play(1s);
  EXPECT_EQ(Number("a"), 100);

  Drop();
  clock_.Advance(14h);
  Open(text_);
  Open(text_);
  Play(1s);
  EXPECT_EQ(Number("a"), 20) << "nor one just after resuming";
}

TEST_F(ClockCues, ALongOutageThatNodesPlayedThroughIsNotCountedTwice) {
  StartAt("2027-03-26 17:35:00");
  const TimelineTime reached = broadcast().clock().Now() + 130s;
  Drop();
  clock_.Advance(129s);
  Open(text_);
  Play(1s);
  runner_->OnJoin(reached);
  Play(20s);
  EXPECT_NEAR(Number("a"), 20 + 80 * 450.0 / 1200, 0.1);
}

TEST_F(ClockCues, TheyWaitForAClockThatIsSetAndFollowItsSteps) {
  StartAt("1970-01-01 00:00:30");
  EXPECT_THAT(Fired(), testing::IsEmpty());
  SetClock("2027-03-26 08:00:10");
  Play(200ms);
  EXPECT_EQ(Number("a"), 20);
  const size_t fired = Fired().size();
  SetClock("2027-03-26 07:59:59");
  Play(12s);
  EXPECT_EQ(Fired().size(), fired) << "a small step back repeats nothing";
  SetClock("2027-03-25 19:00:00");
  Play(200ms);
  EXPECT_EQ(Number("a"), 100);
}

TEST_F(ClockCues, AnEditFiresTheOneInForceOnlyIfItChangesThat) {
  StartAt("2027-03-26 19:00:00");
  Set("it.a=3");
  Edit(absl::StrReplaceAll(text_, {{"it.a = 20", "it.a = 21"}}));
  EXPECT_EQ(Number("a"), 3);
  Edit(absl::StrReplaceAll(text_, {{"it.a = 100", "it.a = 90"}}));
  EXPECT_EQ(Number("a"), 90);
  Edit(absl::StrReplaceAll(text_, {{"18:30", "22:00"}}));
  EXPECT_EQ(Number("a"), 20);
}

TEST_F(ClockCues, ACircleIsJoinedWhereItWouldHaveGot) {
  text_ = absl::StrReplaceAll(
      text_, {{"clock = \"18:30\",", "clock = '18:30', after = 'night', wait_s = 3,"},
              {"\"5h\"", "1"},
              {", fade_s = \"20m\"", ""}});
  StartAt("2027-03-26 20:00:02");
  EXPECT_EQ(Number("a"), 5);
  Play(2s);
  EXPECT_EQ(Number("a"), 100);

  // A day is no whole number of these rounds, and each day starts them again.
  text_ = absl::StrReplaceAll(text_,
                              {{"wait_s = 3", "wait_s = '7m'"}, {"wait_s = 1", "wait_s = '4m'"}});
  for (int minute = 1; minute < 11; ++minute) {
    StartAt(absl::StrCat("2027-03-26 17:", 29 + minute, ":30").c_str());
    EXPECT_EQ(Number("a"), minute < 5 ? 100 : 5) << minute;
  }
}

}  // namespace
}  // namespace temblor::server
