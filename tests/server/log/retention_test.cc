#include "server/log/retention.h"

#include <algorithm>

#include "server/log/log_file.h"
#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using std::chrono::days;
using std::chrono::years;
using test::Must;
using testing::ElementsAre;

class RetentionTest : public LoggedPlay {
 protected:
  // Each time that the server is on, it plays for so long.
  static constexpr int kTicksPerBoot = 100;

  void KeepDays(int count) { options_.retention = absl::Hours(24) * count; }

  // Starts a server that resumes the last session, unless that was ended.
  void Boot() {
    OpenWriter();
    const auto last = Reader().LastPlayed();
    if (last.ok() && !last->ended) {
      writer_->Resume(*engine_, *last, clock_.Now());
    } else {
      Begin();
    }
    Step({Visitor()});
    PlayTo(Count(engine_->now()) + kTicksPerBoot - 1);
    LetItPrune();
  }

  // A step of pruning follows each commit, and a session takes two.
  void LetItPrune() {
    for (int i = 0; i < 8; ++i) Must(writer_->Flush());
  }

  void SwitchOffFor(std::chrono::nanoseconds span) {
    writer_.reset();
    clock_.Advance(span);
  }

  // With a power cut each night.
  void PlayDays(int count) {
    for (int day = 0; day < count; ++day) {
      Boot();
      SwitchOffFor(days(1));
    }
  }

  void PlaySession() {
    Boot();
    End();
  }

  // As `temblor sessions prune --keep-days` does.
  void PruneByHand(int keep_days) {
    writer_.reset();
    LogFile file(options_.file);
    Database& database = *Must(file.Connect());
    const absl::Time now = clock_.WallTime();
    for (const Cut& cut : Must(PlanPruning(database, now, absl::Hours(24) * keep_days))) {
      Must(Prune(database, cut));
    }
    Must(ConfirmClock(database, now));
  }

  // How many of the server's starts the log still holds.
  int64_t Boots() const {
    return *Must(Reader().database().Integer("SELECT count(*) FROM inputs"));
  }

  bool Held() const {
    return std::ranges::any_of(writer_->health().alarms, [](const LogHealth::Alarm& alarm) {
      return alarm.kind == "pruning_held";
    });
  }

  // The server looks every ten minutes.
  void AwaitNextLook() {
    clock_.Advance(std::chrono::minutes(11));
    Step();
    LetItPrune();
  }

  std::vector<int64_t> SessionIds() const {
    std::vector<int64_t> ids;
    for (const SessionInfo& session : Must(Reader().Sessions())) ids.push_back(session.id);
    return ids;
  }
};

TEST_F(RetentionTest, NightsWithoutPowerCountTowardsAge) {
  KeepDays(7);
  PlayDays(20);
  EXPECT_THAT(SessionIds(), ElementsAre(1));
  EXPECT_EQ(Boots(), 7);
  EXPECT_EQ(Session().first, TickAt(13 * kTicksPerBoot));
  EXPECT_EQ(LoggedStateAt(Reader(), 1, Session().end), engine_->Save());
}

TEST_F(RetentionTest, PruningByHandGoesByTheCalendar) {
  PlayDays(10);
  PruneByHand(4);
  EXPECT_EQ(Boots(), 3);
  EXPECT_EQ(LoggedStateAt(Reader(), 1, Session().end), engine_->Save());
}

TEST_F(RetentionTest, PruningByHandPassesOverImpossibleDates) {
  for (const years error : {years(-50), years(10)}) {
    clock_.StepWallTime(error);
    PlayDays(1);
    clock_.StepWallTime(-error);
  }
  PlayDays(3);
  PruneByHand(30);
  EXPECT_EQ(Boots(), 5);
  PruneByHand(2);
  EXPECT_EQ(Boots(), 1);
}

TEST_F(RetentionTest, PruningByHandSparesASessionThatOnlyEndedOnAnUnsetClock) {
  PlayDays(2);
  clock_.StepWallTime(-years(50));
  PlayDays(1);
  clock_.StepWallTime(years(50));
  PruneByHand(30);
  EXPECT_EQ(Boots(), 3);
}

TEST_F(RetentionTest, AClockThatIsYearsAheadCostsNothingOverManyRestarts) {
  KeepDays(365);
  PlaySession();
  EXPECT_FALSE(Held());
  clock_.StepWallTime(years(10));
  for (int week = 0; week < 10; ++week) {
    PlaySession();
    EXPECT_TRUE(Held());
    SwitchOffFor(days(6));
  }
  clock_.StepWallTime(-years(10));
  PlaySession();
  EXPECT_FALSE(Held());
  EXPECT_EQ(Boots(), 12);
}

TEST_F(RetentionTest, AClockThatStepsWhilePlayingCostsNothing) {
  KeepDays(7);
  PlaySession();
  PlayDays(2);
  Boot();
  clock_.StepWallTime(days(30));
  AwaitNextLook();
  EXPECT_TRUE(Held());
  clock_.StepWallTime(-days(30));
  AwaitNextLook();
  EXPECT_FALSE(Held());
  EXPECT_EQ(Boots(), 4);
}

TEST_F(RetentionTest, WhatIsDatedInTheFutureGoesInItsTurn) {
  KeepDays(7);
  PlaySession();
  clock_.StepWallTime(years(10));
  PlaySession();
  clock_.StepWallTime(-years(10));
  PlayDays(7);
  EXPECT_THAT(SessionIds(), ElementsAre(1, 2, 3));
  Boot();
  EXPECT_THAT(SessionIds(), ElementsAre(3));
  EXPECT_FALSE(Held());
}

TEST_F(RetentionTest, WhatAnUnsetClockDatedIsNotOld) {
  KeepDays(7);
  clock_.StepWallTime(-years(50));
  PlaySession();
  clock_.StepWallTime(years(50));
  PlayDays(7);
  EXPECT_THAT(SessionIds(), ElementsAre(1, 2));
  Boot();
  EXPECT_THAT(SessionIds(), ElementsAre(2));
}

TEST_F(RetentionTest, AComputerThatLearnsTheDateAfterEachBootKeepsToTheCalendar) {
  KeepDays(7);
  for (int day = 0; day < 12; ++day) {
    const auto date = absl::ToChronoNanoseconds(clock_.WallTime() - absl::UnixEpoch());
    clock_.StepWallTime(-date);
    Boot();
    clock_.StepWallTime(date);
    AwaitNextLook();
    EXPECT_FALSE(Held());
    EXPECT_EQ(Boots(), std::min(day + 1, 7));
    SwitchOffFor(days(1));
  }
}

TEST_F(RetentionTest, OneDateThatIsTooEarlyTakesNothingWithIt) {
  KeepDays(20);
  PlayDays(2);
  clock_.StepWallTime(-days(11));
  PlayDays(1);
  clock_.StepWallTime(days(11));
  PlayDays(14);
  EXPECT_EQ(Boots(), 17);
}

TEST_F(RetentionTest, PlayingTimeIsLimitedWhateverTheClockSays) {
  options_.retention = absl::Milliseconds(5 * kTicksPerBoot);
  for (int boot = 0; boot < 12; ++boot) {
    clock_.StepWallTime(years(boot % 3 == 0 ? -3 : 2));
    Boot();
    OpenWriter();
    writer_->Resume(*engine_, Session(), clock_.Now());
    LetItPrune();
    EXPECT_EQ(Boots(), std::min(boot + 1, 5));
  }
}

TEST_F(RetentionTest, AfterMonthsOffTheOldGoesOnceTheLimitHasPassedAgain) {
  KeepDays(7);
  PlayDays(3);
  SwitchOffFor(days(120));
  PlayDays(6);
  Boot();
  EXPECT_TRUE(Held());
  EXPECT_EQ(Boots(), 10);
  SwitchOffFor(days(1));
  Boot();
  EXPECT_FALSE(Held());
  EXPECT_EQ(Boots(), 7);
}

TEST_F(RetentionTest, AHolidayCountsOnceAsLongAgainHasPassed) {
  KeepDays(20);
  PlayDays(20);
  SwitchOffFor(days(9));
  PlayDays(9);
  Boot();
  EXPECT_TRUE(Held());
  EXPECT_EQ(Boots(), 30);
  SwitchOffFor(days(2));
  Boot();
  EXPECT_FALSE(Held());
  EXPECT_EQ(Boots(), 11);
}

TEST_F(RetentionTest, PruningByHandVouchesForThePauseButNotForALaterJump) {
  KeepDays(20);
  PlayDays(20);
  SwitchOffFor(days(9));
  PruneByHand(20);
  EXPECT_EQ(Boots(), 10);
  SwitchOffFor(days(2));
  Boot();
  EXPECT_FALSE(Held());
  EXPECT_EQ(Boots(), 9);

  clock_.StepWallTime(years(10));
  Boot();
  EXPECT_TRUE(Held());
  EXPECT_EQ(Boots(), 10);
}

TEST_F(RetentionTest, ASessionIsNotRemovedBeforeItCanBeResumed) {
  KeepDays(1);
  Boot();
  SwitchOffFor(days(3));
  OpenWriter();
  LetItPrune();
  EXPECT_THAT(SessionIds(), ElementsAre(1));
}

}  // namespace
}  // namespace temblor::server
