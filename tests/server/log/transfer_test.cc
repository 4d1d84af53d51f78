#include "engine/math/random.h"
#include "server/archive/session_transfer.h"
#include "server/log/retention.h"
#include "server/log/schema.h"
#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;

class TransferTest : public LoggedPlay {
 protected:
  TransferTest() {
    Begin();
    PlayTo(500);
    Step({Visitor("door-1"), Setting("sand.h=3")});
    PlayTo(1500);
    writer_->settings().Keep("trim", "a-nodes-name", "2.5");
    Must(writer_->Flush());
    Must(ExportSession(Reader(), 1, exported_));
  }

  // Edits the exported file, and gives it a fitting checksum by exporting it again.
  std::filesystem::path MadeWrong(const std::string& sql) const {
    const std::filesystem::path edited = folder_ / "edited";
    Must(WriteFile(edited, BytesOf(exported_)));
    Must(Must(Database::Open(edited, Database::Access::kWrite))->Script(sql));
    Must(ExportSession(Must(LogReader::Open(edited)), 1, folder_ / "wrong"));
    return folder_ / "wrong";
  }

  const std::filesystem::path exported_ = folder_ / "one.temblor";
  const std::filesystem::path other_ = folder_ / "other.db";
};

TEST_F(TransferTest, AnExportedSessionPlaysWhereItLiesAndOnceImported) {
  EXPECT_EQ(Must(ImportSession(exported_, other_)), 1);
  EXPECT_EQ(Must(ImportSession(exported_, other_)), 2);
  for (const auto& [file, id] : {std::pair(exported_, 1), std::pair(other_, 2)}) {
    const LogReader reader = Must(LogReader::Open(file));
    const SessionInfo session = Must(reader.Session(id));
    EXPECT_TRUE(session.imported);
    EXPECT_EQ(session.started, Session().started);
    EXPECT_EQ(session.visitors, 1);
    EXPECT_EQ(session.events, Session().events);
    EXPECT_EQ(LoggedStateAt(reader, id, session.end), engine_->Save());
  }
}

TEST_F(TransferTest, AnExportLeavesTheSitesSettingsAtHome) {
  EXPECT_THAT(BytesOf(exported_), testing::Not(testing::HasSubstr("a-nodes-name")));
}

TEST_F(TransferTest, AnImportedSessionIsNeitherResumedNorPrunedForItsAge) {
  Must(ImportSession(exported_, other_));
  const LogReader reader = Must(LogReader::Open(other_));
  EXPECT_THAT(reader.LastPlayed(), FailsWith("NOT_FOUND"));
  EXPECT_TRUE(
      Must(PlanPruning(reader.database(), clock_.WallTime() + absl::Hours(2), absl::Hours(1)))
          .empty());
}

TEST_F(TransferTest, ALogThatAServerWritesTakesNoImport) {
  EXPECT_THAT(ImportSession(exported_, options_.file), FailsWith("in use by another temblor"));
}

TEST_F(TransferTest, AForeignFileIsRefusedAndNoLogIsMade) {
  Must(WriteFile(folder_ / "empty", ""));
  Must(WriteFile(folder_ / "events.csv", "tick,time,kind,instrument,combination,source\r\n"));
  Must(Must(Database::Open(folder_ / "shop.db", Database::Access::kWrite))
           ->Script("CREATE TABLE checksum (value)"));
  for (const auto& [name, message] :
       {std::pair("empty", "is empty"), std::pair("events.csv", "not a Temblor session log"),
        std::pair("shop.db", "not a Temblor session log"), std::pair("log.db", "a whole log"),
        std::pair(".", "not a Temblor session log"), std::pair("missing", "no session log")}) {
    EXPECT_THAT(ImportSession(folder_ / name, other_), FailsWith(message));
  }
  EXPECT_FALSE(std::filesystem::exists(other_));
}

TEST_F(TransferTest, AFileThatWasMadeWrongIsRefused) {
  for (const auto& [sql, message] : {
           std::pair("UPDATE states SET state = substr(state, 1, 100)", "state is damaged"),
           std::pair("UPDATE sessions SET end_tick = 1000000", "states are missing"),
           std::pair("UPDATE sessions SET title = 'another'", "title is not its scene's"),
           std::pair("UPDATE sessions SET engine_revision = 999", "revision 999"),
           std::pair("UPDATE inputs SET kind = 'explode'", "is garbled"),
           std::pair("UPDATE scenes SET text = 'format = 7'", "cannot be read"),
           std::pair("UPDATE events SET source = CAST(x'e9' AS TEXT)", "not UTF-8"),
           std::pair("DELETE FROM clock", "no time of day"),
           std::pair("INSERT INTO states SELECT session, 9, state FROM states", "misplaced"),
       }) {
    EXPECT_THAT(ImportSession(MadeWrong(sql), other_), FailsWith(message)) << sql;
  }
  EXPECT_FALSE(std::filesystem::exists(other_));
}

TEST_F(TransferTest, AFileWithOtherTablesIsRefused) {
  for (const char* sql : {"ALTER TABLE events ADD COLUMN note ANY", "DROP INDEX visits",
                          "DROP TABLE checksum; CREATE VIEW checksum AS SELECT 1 AS value"}) {
    Must(WriteFile(folder_ / "edited", BytesOf(exported_)));
    Must(Must(Database::Open(folder_ / "edited", Database::Access::kWrite))->Script(sql));
    EXPECT_THAT(ImportSession(folder_ / "edited", other_), FailsWith("tables were changed")) << sql;
  }
}

TEST_F(TransferTest, AFileThatIsCutShortIsRefused) {
  const std::string whole = BytesOf(exported_);
  for (size_t size = whole.size() - 1; size > 2 * kPageBytes; size -= 2 * kPageBytes) {
    Must(WriteFile(folder_ / "short", whole.substr(0, size - kPageBytes / 2)));
    EXPECT_FALSE(ImportSession(folder_ / "short", other_).ok()) << size;
  }
  EXPECT_FALSE(std::filesystem::exists(other_));
}

// Some bytes of the file mean nothing, so a changed one is either refused or makes no difference.
TEST_F(TransferTest, NoChangedByteGetsIntoTheLog) {
  const std::string whole = BytesOf(exported_);
  Must(ImportSession(exported_, other_));
  Must(ExportSession(Must(LogReader::Open(other_)), 1, folder_ / "expected"));
  const std::string expected = BytesOf(folder_ / "expected");

  Random random(1);
  int refused = 0;
  for (int trial = 0; trial < 80; ++trial) {
    size_t at = 0;
    do {
      at = random.Next() % whole.size();
    } while (whole[at] == '\0');
    std::string changed = whole;
    changed[at] = static_cast<char>(changed[at] ^ (1 << trial % 8));
    Must(WriteFile(folder_ / "changed", changed));
    const std::filesystem::path log = folder_ / absl::StrCat(trial, ".db");
    if (ImportSession(folder_ / "changed", log).ok()) {
      Must(ExportSession(Must(LogReader::Open(log)), 1, folder_ / "again"));
      EXPECT_TRUE(BytesOf(folder_ / "again") == expected) << "byte " << at;
    } else {
      EXPECT_FALSE(std::filesystem::exists(log)) << "byte " << at;
      ++refused;
    }
  }
  EXPECT_GT(refused, 40);
}

}  // namespace
}  // namespace temblor::server
