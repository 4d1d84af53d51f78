#include "server/log/retention.h"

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
  }

  // How many of the server's starts the log still holds.
  int64_t Boots() const {
    return *Must(Reader().database().Integer("SELECT count(*) FROM inputs"));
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

}  // namespace
}  // namespace temblor::server
