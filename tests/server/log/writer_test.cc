#include "server/log/writer.h"

#include "base/asset_pool.h"
#include "server/log/database.h"
#include "server/log/session_lookup.h"
#include "server/log/tick_recorder.h"
#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;
using testing::ElementsAre;

class LogWriterTest : public LoggedPlay {
 protected:
  // Each row as the sqlite3 shell prints it.
  std::vector<std::string> Rows(const std::string& sql) const {
    std::vector<std::string> rows;
    Must(Reader().database().Each(sql, {}, [&](const SqlRow& row) {
      std::string& text = rows.emplace_back(row.Text(0));
      for (int column = 1; column < row.size(); ++column) text += "|" + row.Text(column);
    }));
    return rows;
  }
};

TEST_F(LogWriterTest, CreatesTheLogAndItsFolderOnFirstUse) {
  options_.file = folder_ / "new/odd ?#%41 name.db";
  OpenWriter();
  EXPECT_TRUE(std::filesystem::exists(options_.file));
  EXPECT_THAT(Rows("PRAGMA user_version"), ElementsAre("3"));
  EXPECT_TRUE(Must(Reader().Sessions()).empty());
  EXPECT_TRUE(writer_->health().writing);
}

TEST_F(LogWriterTest, HoldsInputsAndEventsAsPlainColumns) {
  Begin();
  PlayTo(10);
  Step({Setting("sand.h=0.1"), Visitor("door-1")});
  LoggedInput late = Visitor("door-2");
  late.unplayed = "too_old";
  Step({late});
  Must(writer_->Flush());

  EXPECT_THAT(Rows("SELECT tick, kind, target, name, numbers, sender, unplayed FROM inputs"),
              ElementsAre("10|set|sand|h|[0.1]|tester|", "10|trigger|entrance||[87]|door|",
                          "11|trigger|entrance||[87]|door|too_old"));
  EXPECT_THAT(Rows("SELECT tick, kind, instrument, combination, source FROM events"),
              ElementsAre("10|distance|sand|1|entrance"));
  EXPECT_EQ(Session().visitors, 2);
  EXPECT_EQ(Session().end, TickAt(12));
  EXPECT_FALSE(Session().ended);
}

TEST_F(LogWriterTest, HoldsEveryEventAndAStateEveryFewSeconds) {
  Begin();
  while (engine_->now() < TickAt(40000)) {
    Step({Next()});
    PlayTo(Count(engine_->now()) + 999);
  }
  End();

  std::vector<Event> logged;
  for (const auto& [event, time] : Must(Reader().Events(1, {Tick(), kLastTick}, 1000))) {
    logged.push_back(event);
  }
  EXPECT_EQ(logged, events_);
  EXPECT_EQ(Session().events, std::ssize(events_));
  EXPECT_GE(Rows("SELECT tick FROM states").size(), 5);
  EXPECT_TRUE(Session().ended);
}

TEST_F(LogWriterTest, QuicksandTakesAtMost25MbADay) {
  const auto bytes_after = [&](int minutes) {
    PlayTo(minutes * 60000);
    Must(writer_->Flush());
    return *Must(Reader().database().Integer(
        "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"));
  };
  Begin();
  const int64_t early = bytes_after(1);
  EXPECT_LT((bytes_after(13) - early) * 120, 25'000'000);
}

TEST_F(LogWriterTest, HoldsTheSceneAndStoresItsFilesOnce) {
  const auto scene = test::MakeScene("[[instrument]]\nmodel = 'lattice'\nscale_file = 'a.scl'", {},
                                     {{"a.scl", MakeAsset("fifths\n2\n3/2\n2/1\n")}});
  for (int i = 0; i < 2; ++i) {
    Begin(scene);
    End();
  }
  EXPECT_EQ(Must(Reader().Source(2)), scene->source);
  EXPECT_THAT(Rows("SELECT count(*) FROM files"), ElementsAre("1"));
}

TEST_F(LogWriterTest, ResumesASessionThatWasNotEnded) {
  Begin();
  Step({Visitor("door-1")});
  PlayTo(700);
  writer_->settings().Keep("trim", "left", "2.5");
  writer_->settings().Keep("trim", "right", "1");
  writer_->settings().Keep("trim", "right", std::nullopt);
  OpenWriter();

  EXPECT_TRUE(writer_->recent_events().Contains("door-1"));
  EXPECT_FALSE(writer_->recent_events().Contains("door-2"));
  EXPECT_EQ(writer_->settings().Kept("trim"), (KeptValues{{"left", "2.5"}}));
  ASSERT_EQ(LoggedStateAt(Reader(), 1, Session().end), engine_->Save());

  const absl::Time started = Session().started;
  clock_.Advance(std::chrono::hours(10));
  writer_->Resume(*engine_, Session(), clock_.Now());
  Step({Next()});
  End();
  EXPECT_EQ(Must(Reader().Sessions()).size(), 1);
  EXPECT_EQ(LoggedStateAt(Reader(), 1, TickAt(701)), engine_->Save());
  const WallTimes times = Must(Reader().Times(1));
  EXPECT_EQ(times.At(TickAt(699)), started + absl::Milliseconds(699));
  EXPECT_EQ(times.At(TickAt(700)), started + absl::Hours(10) + absl::Milliseconds(700));
}

TEST_F(LogWriterTest, StaysInOrderThroughStepsOfTheClock) {
  Begin();
  const absl::Time started = clock_.WallTime();
  for (const int hours : {0, 1, -2}) {
    clock_.StepWallTime(std::chrono::hours(hours));
    Step({Next()});
    PlayTo(Count(engine_->now()) + 99);
  }
  End();

  std::vector<absl::Duration> times;
  for (const auto& [event, time] : Must(Reader().Events(1, {Tick(), kLastTick}, 10))) {
    EXPECT_EQ(event, events_.at(times.size()));
    times.push_back(time - started);
  }
  EXPECT_THAT(times, ElementsAre(absl::ZeroDuration(), absl::Hours(1) + absl::Milliseconds(100),
                                 absl::Hours(-1) + absl::Milliseconds(200)));
  EXPECT_EQ(LoggedStateAt(Reader(), 1, TickAt(300)), engine_->Save());
}

TEST_F(LogWriterTest, RefusesASecondWriterUnderAnyName) {
  OpenWriter();
  std::filesystem::create_symlink(options_.file, folder_ / "link.db");
  EXPECT_THAT(LogWriter::Open(options_), FailsWith("in use by another temblor"));
  EXPECT_THAT(LogWriter::Open({folder_ / "link.db"}), FailsWith("in use by another temblor"));
  writer_.reset();
  EXPECT_TRUE(LogWriter::Open(options_).ok());
}

TEST_F(LogWriterTest, RefusesANewerVersionsLogUntouched) {
  Begin();
  End();
  writer_.reset();
  Must(Must(Database::Open(options_.file, Database::Access::kWrite))
           ->Script("PRAGMA user_version = 99; ALTER TABLE sessions RENAME TO performances"));
  const std::string before = BytesOf(options_.file);

  EXPECT_THAT(LogWriter::Open(options_), FailsWith("from a newer Temblor"));
  EXPECT_THAT(LogReader::Open(options_.file), FailsWith("from a newer Temblor"));
  EXPECT_EQ(BytesOf(options_.file), before);
}

TEST_F(LogWriterTest, RefusesOtherFilesUntouched) {
  Must(WriteFile(folder_ / "thesis.txt", std::string(5000, 'x')));
  Must(Must(Database::Open(folder_ / "shop.db", Database::Access::kWrite))
           ->Script("CREATE TABLE sessions (basket)"));
  for (const char* name : {"thesis.txt", "shop.db"}) {
    const std::string before = BytesOf(folder_ / name);
    EXPECT_THAT(LogWriter::Open({folder_ / name}), FailsWith("not a Temblor session log"));
    EXPECT_THAT(LogReader::Open(folder_ / name), FailsWith("not a Temblor session log"));
    EXPECT_EQ(BytesOf(folder_ / name), before);
  }
  EXPECT_THAT(LogWriter::Open({folder_.path()}), FailsWith("not a Temblor session log"));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder_.path()), {}), 2);
}

TEST(StateIntervalTest, LargerStatesComeLessOften) {
  for (size_t bytes = 64; bytes < (64 << 20); bytes *= 2) {
    EXPECT_LE(StateInterval(bytes), StateInterval(2 * bytes));
    EXPECT_LE(StateInterval(bytes), kMaxStateInterval);
  }
  EXPECT_LT(StateInterval(64), StateInterval(1 << 20));
}

}  // namespace
}  // namespace temblor::server
