#include "server/log/prune.h"

#include "server/log/log_file.h"
#include "server/log/retention.h"
#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;

class PruneTest : public LoggedPlay {
 protected:
  // With a visitor each second.
  void PlaySeconds(int seconds) {
    for (int i = 0; i < seconds; ++i) {
      Step({Visitor()});
      PlayTo(Count(engine_->now()) + 999);
    }
  }

  void PruneBefore(absl::Time cutoff) {
    writer_.reset();
    LogFile file(options_.file);
    Database& database = *Must(file.Connect());
    const absl::Time now = clock_.WallTime();
    for (const Cut& cut : Must(PlanPruning(database, now, now - cutoff))) {
      Must(Prune(database, cut));
    }
    Must(Shrink(database));
  }

  // A step of pruning follows each commit.
  void LetTheWriterPrune() {
    for (int i = 0; i < 6; ++i) {
      clock_.Advance(std::chrono::minutes(11));
      Must(writer_->Flush());
    }
  }

  int64_t RowsIn(const std::string& table) const {
    return *Must(Reader().database().Integer("SELECT count(*) FROM " + table));
  }
};

TEST_F(PruneTest, ASessionThatLosesItsStartStillPlays) {
  Begin();
  const absl::Time started = clock_.WallTime();
  PlaySeconds(40);
  End();
  PruneBefore(started + absl::Seconds(25));

  const SessionInfo session = Session();
  EXPECT_GT(session.first, TickAt(10000));
  EXPECT_LE(session.first, TickAt(25000));
  EXPECT_EQ(session.started, started + absl::Milliseconds(Count(session.first)));
  EXPECT_EQ(session.events, RowsIn("events"));
  EXPECT_EQ(session.visitors, RowsIn("inputs"));
  EXPECT_EQ(session.visitors, (session.end - session.first) / std::chrono::seconds(1));
  SessionPlayer player = Must(SessionPlayer::Open(Reader(), 1));
  while (player.engine().now() < session.end) Must(player.Advance());
  EXPECT_EQ(player.engine().Save(), engine_->Save());
  EXPECT_THAT(player.Seek(Tick()), FailsWith("outside session"));
}

TEST_F(PruneTest, AnOldSessionLeavesNothingBehindAndItsNumberIsNotReused) {
  Begin();
  PlaySeconds(130);
  End();
  writer_.reset();
  const uintmax_t before = std::filesystem::file_size(options_.file);
  PruneBefore(clock_.WallTime() + absl::Seconds(1));
  for (const char* table :
       {"sessions", "scenes", "inputs", "events", "states", "loudness", "clock"}) {
    EXPECT_EQ(RowsIn(table), 0) << table;
  }
  EXPECT_LT(std::filesystem::file_size(options_.file), before);
  Begin();
  End();
  EXPECT_EQ(writer_->session(), 2);
}

TEST_F(PruneTest, TheWriterKeepsToItsRetentionLimit) {
  options_.retention = absl::Hours(24);
  Begin();
  PlaySeconds(1);
  End();
  LetTheWriterPrune();
  EXPECT_EQ(RowsIn("sessions"), 1);

  clock_.Advance(std::chrono::hours(24));
  Begin();
  PlaySeconds(1);
  Must(writer_->Flush());
  LetTheWriterPrune();
  EXPECT_THAT(Reader().Session(1), FailsWith("no session 1"));
  EXPECT_EQ(Session(2).visitors, 1);
}

TEST_F(PruneTest, AClockThatIsSetRightCostsThePlayingSessionNothing) {
  options_.retention = absl::Hours(24);
  clock_.StepWallTime(-std::chrono::hours(24 * 365 * 50));
  Begin();
  PlaySeconds(20);
  Must(writer_->Flush());
  clock_.StepWallTime(std::chrono::hours(24 * 365 * 50));
  LetTheWriterPrune();
  PlaySeconds(1);
  LetTheWriterPrune();
  EXPECT_EQ(Session().first, Tick());
  EXPECT_EQ(Session().visitors, 21);
}

}  // namespace
}  // namespace temblor::server
