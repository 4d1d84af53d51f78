// The faults of disks, and of other programs that use the file.
#include <csignal>
#include <thread>

#include <sys/resource.h>

#include "server/log/database.h"
#include "server/log/schema.h"
#include "server/log/scrubber.h"
#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;
using testing::Contains;
using testing::Not;

// While it lives, no file of this process can be written to.
class FullDisk {
 public:
  FullDisk() : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit none{0, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &none);
  }
  FullDisk(const FullDisk&) = delete;
  FullDisk& operator=(const FullDisk&) = delete;
  ~FullDisk() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  rlimit before_{};
  void (*handler_)(int);
};

class StorageFaultTest : public LoggedPlay {
 protected:
  std::vector<std::string> Alarms() const {
    std::vector<std::string> kinds;
    for (const LogHealth::Alarm& alarm : writer_->health().alarms) kinds.push_back(alarm.kind);
    return kinds;
  }

  void PlayUntil(const std::function<bool()>& condition) {
    for (int tries = 0; !condition(); ++tries) {
      if (tries == 30000) throw std::runtime_error("gave up waiting");
      Step();
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
  }

  // An input is acknowledged, and the log plays up to the present.
  void ExpectLoggingAgain() {
    PlayUntil([&] { return writer_->health().writing; });
    Step({Next()});
    Must(writer_->Flush());
    EXPECT_EQ(LoggedStateAt(Reader(), writer_->session().value(), engine_->now()), engine_->Save());
    EXPECT_THAT(Alarms(), Not(Contains("log_failing")));
    Must(Reader().database().CheckIntegrity());
  }

  std::optional<std::filesystem::path> SetAside() const {
    for (const auto& entry : std::filesystem::directory_iterator(folder_.path())) {
      const std::string ending = entry.path().extension();
      if (ending.starts_with(".damaged") && !ending.ends_with("-wal")) return entry.path();
    }
    return std::nullopt;
  }

  // Leaves a finished session, and the whole of it in the main file.
  void PlayAndClose() {
    Begin();
    PlayTo(100);
    End();
    writer_.reset();
  }

  void RuinTable(const char* table) {
    const auto page = Must(Reader().database().Integer(
        "SELECT rootpage FROM sqlite_schema WHERE name = ?", {string_view(table)}));
    Overwrite(options_.file, (page.value() - 1) * kPageBytes, std::string(kPageBytes, '\xff'));
  }

  uintmax_t WalBytes() const { return std::filesystem::file_size(folder_ / "log.db-wal"); }
};

TEST_F(StorageFaultTest, LosesNothingToADiskThatIsFullForAWhile) {
  Begin();
  Must(writer_->Flush());
  absl::Status verdict;
  {
    const FullDisk full;
    Step({Visitor()});
    verdict = writer_->Flush();
    PlayTo(500);
  }
  EXPECT_THAT(verdict, FailsWith("DATA_LOSS"));
  ExpectLoggingAgain();
  EXPECT_EQ(writer_->session(), 1);
  EXPECT_EQ(Session().visitors, 1);
}

TEST_F(StorageFaultTest, RaisesAnAlarmAndLeavesAGapWhenTheDiskStaysFull) {
  options_.max_backlog_bytes = 20000;
  Begin();
  Must(writer_->Flush());
  std::vector<std::string> alarms;
  {
    const FullDisk full;
    for (int i = 0; i < 1000; ++i) Step({Next()});
    writer_->Flush().IgnoreError();
    alarms = Alarms();
  }
  EXPECT_THAT(alarms, Contains("log_failing"));
  ExpectLoggingAgain();
  EXPECT_EQ(writer_->session(), 2);
  EXPECT_TRUE(Session(1).ended);
  EXPECT_LT(Session(1).end, TickAt(200));
  EXPECT_GE(Session(2).first, TickAt(1000));
  EXPECT_EQ(Session(2).timeline, Session(1).timeline);
}

TEST_F(StorageFaultTest, StartsOnAFullDisk) {
  absl::Status verdict;
  {
    const FullDisk full;
    Begin();
    Step({Visitor()});
    verdict = writer_->Flush();
  }
  EXPECT_FALSE(verdict.ok());
  ExpectLoggingAgain();
  EXPECT_EQ(Session().visitors, 1);
}

TEST_F(StorageFaultTest, SetsAsideALogThatIsFoundDamagedAtTheStart) {
  const std::function<void()> damages[] = {
      [&] { Overwrite(options_.file, 0, std::string(100, 'x')); }, [&] { RuinTable("loudness"); },
      [&] { std::filesystem::resize_file(options_.file, 3 * kPageBytes + 100); }};
  for (const auto& damage : damages) {
    PlayAndClose();
    damage();
    const std::string damaged = BytesOf(options_.file);
    Begin();
    ExpectLoggingAgain();
    EXPECT_THAT(Alarms(), Contains("log_damaged"));
    EXPECT_EQ(BytesOf(SetAside().value()), damaged);

    std::filesystem::remove(SetAside().value());
    Must(writer_->Flush());
    EXPECT_THAT(Alarms(), Not(Contains("log_damaged")));
  }
}

TEST_F(StorageFaultTest, SetsAsideALogThatIsDamagedWhilePlaying) {
  PlayAndClose();
  Begin();
  writer_->settings().Keep("trim", "left", "2.5");
  Must(writer_->Flush());
  RuinTable("events");
  PlayUntil([&] {
    clock_.Advance(std::chrono::seconds(1));
    return SetAside().has_value();
  });
  PlayUntil([&] { return !writer_->Flush().ok() || writer_->session() == 1; });
  ExpectLoggingAgain();
  EXPECT_THAT(Alarms(), Contains("log_damaged"));
  OpenWriter();
  EXPECT_EQ(writer_->settings().Kept("trim"), (KeptValues{{"left", "2.5"}}));
}

TEST_F(StorageFaultTest, TheScrubberComesToEverySession) {
  PlayAndClose();
  Begin(test::MakeScene("quicksand", {"sand.particles=100"}));
  Step({Next()});
  End();
  writer_.reset();
  LogScrubber scrubber(options_.file);
  for (int step = 0; step < 4; ++step) Must(scrubber.Step());

  // A state goes on in further pages, each of which begins with the number of the next.
  const auto page = Must(Reader().database().Integer(
      "SELECT max(pageno) FROM dbstat WHERE name = 'states' AND path LIKE '%+000000'"));
  Overwrite(options_.file, (page.value() - 1) * kPageBytes, "\xff");
  absl::Status found;
  for (int step = 0; step < 2; ++step) found.Update(scrubber.Step());
  EXPECT_THAT(found, FailsWith("is damaged"));
}

TEST_F(StorageFaultTest, ALogThatIsMovedAwayKeepsWhatWasAcknowledged) {
  Begin();
  Step({Visitor()});
  Must(writer_->Flush());
  std::filesystem::rename(options_.file, folder_ / "old.db");
  Step();
  writer_->Flush().IgnoreError();
  ExpectLoggingAgain();
  EXPECT_EQ(Must(Must(LogReader::Open(folder_ / "old.db")).Session(1)).visitors, 1);
  EXPECT_EQ(Session().visitors, 0);
}

TEST_F(StorageFaultTest, OurReadersHoldNoCheckpointBack) {
  options_.max_wal_bytes = 100000;
  Begin();
  Step();
  Must(writer_->Flush());
  SessionPlayer paused = Must(SessionPlayer::Open(Reader(), 1));
  Must(paused.Advance());
  for (int i = 0; i < 40; ++i) {
    Step({Next()});
    Must(writer_->Flush());
    EXPECT_LT(WalBytes(), 2 * options_.max_wal_bytes);
  }
}

TEST_F(StorageFaultTest, AnotherProgramsOpenReadCannotFillTheDisk) {
  options_.max_wal_bytes = 100000;
  Begin();
  Must(writer_->Flush());
  const auto shell = Must(Database::Open(options_.file, Database::Access::kRead));
  Must(shell->Script("BEGIN; SELECT * FROM sessions"));
  absl::Status verdict;
  for (int i = 0; i < 100 && verdict.ok(); ++i) {
    Step({Next()});
    verdict = writer_->Flush();
  }
  EXPECT_THAT(verdict, FailsWith("another program keeps a read"));
  EXPECT_THAT(Alarms(), Contains("log_failing"));
  EXPECT_LT(WalBytes(), 2 * options_.max_wal_bytes);

  Must(shell->Script("COMMIT"));
  ExpectLoggingAgain();
  EXPECT_EQ(Session().events, std::ssize(events_));
}

}  // namespace
}  // namespace temblor::server
