#include "server/log/file_rows.h"

#include "base/asset_pool.h"
#include "server/archive/session_transfer.h"
#include "server/log/log_file.h"
#include "server/log/prune.h"
#include "server/log/schema.h"
#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;

class FileRowsTest : public LoggedPlay {
 protected:
  static std::shared_ptr<const Scene> SceneWithSound(size_t bytes) {
    std::vector<float> samples(bytes / sizeof(float));
    for (size_t i = 0; i < samples.size(); ++i) samples[i] = static_cast<float>(i % 997) / 1000;
    return test::MakeScene("[[instrument]]\nmodel = 'fracwave'\nrecording = 'a.wav'", {},
                           {{"a.wav", MakeAsset(EncodeClip(48000, samples))}});
  }

  // Leaves none of it in memory.
  void PlayLongRecording() {
    Begin(SceneWithSound(kWholeFileBytes));
    Step();
    End();
    engine_.reset();
    writer_.reset();
  }

  void Edit(const std::string& sql) const {
    Must(Must(Database::Open(options_.file, Database::Access::kWrite))->Script(sql));
  }

  int64_t Number(string_view sql) const { return Must(Reader().database().Integer(sql)).value(); }

  void CopyFirstReleasesLog() const {
    Must(WriteFile(options_.file, BytesOf(test::SourcePath("tests/releases/0.1.0/log.db"))));
  }
};

TEST_F(FileRowsTest, AFileThatTheFirstReleaseCouldHoldIsWholeInItsColumnAtOnce) {
  const auto scene = SceneWithSound(3 * kFilePieceBytes);
  Begin(scene);
  Must(writer_->Flush());
  std::string data;
  Must(Reader().database().Each("SELECT data FROM assets JOIN files ON file = id", {},
                                [&](const SqlRow& row) { data = row.Text(0); }));
  EXPECT_TRUE(data == scene->source.assets.at("a.wav").contents->bytes());
}

TEST_F(FileRowsTest, ALargeFileIsStoredOnceAndAllReadersShareOneCopy) {
  PlayLongRecording();
  PlayLongRecording();
  EXPECT_EQ(Number("SELECT count(*) FROM file_pieces"), kWholeFileBytes / kFilePieceBytes + 1);
  const Asset listed = Must(Reader().Source(1)).assets.at("a.wav");
  ASSERT_FALSE(FindInMemory(listed).has_value());

  const Asset first = Must(Reader().SceneOf(1))->source.assets.at("a.wav");
  EXPECT_EQ(first.contents, Must(Reader().SceneOf(2))->source.assets.at("a.wav").contents);
  EXPECT_EQ(first.contents, SceneWithSound(kWholeFileBytes)->source.assets.at("a.wav").contents);
}

TEST_F(FileRowsTest, ComparingScenesReadsNoFileAndPlayingFindsOneThatIsDamaged) {
  PlayLongRecording();
  for (const char* damage : {"UPDATE file_pieces SET data = zeroblob(length(data)) WHERE start > 0",
                             "DELETE FROM file_pieces"}) {
    Edit(damage);
    EXPECT_THAT(Reader().SceneOf(1), FailsWith("does not match its hash"));
    const SceneSource logged = Must(Reader().Source(1));
    EXPECT_TRUE(logged == SceneWithSound(kWholeFileBytes)->source);
    EXPECT_FALSE(logged == SceneWithSound(kWholeFileBytes + 4)->source);
  }
}

TEST_F(FileRowsTest, InputsAreAcknowledgedWhileAFileWaitsForAnotherProgramsRead) {
  options_.max_wal_bytes = 8 * kFilePieceBytes;
  OpenWriter();
  const auto shell = Must(Database::Open(options_.file, Database::Access::kRead));
  Must(shell->Script("BEGIN; SELECT * FROM sessions"));
  Begin(SceneWithSound(kWholeFileBytes));
  const auto incomplete = [&] {
    return std::ranges::count(writer_->health().alarms, "log_incomplete", &LogHealth::Alarm::kind);
  };
  for (int i = 0; i < 100 && incomplete() == 0; ++i) {
    Step({Next()});
    Must(writer_->Flush());
  }
  EXPECT_EQ(incomplete(), 1);
  EXPECT_EQ(Number("SELECT stored < size FROM file_hashes"), 1);

  Must(shell->Script("COMMIT"));
  for (int i = 0; i < 100 && Number("SELECT stored < size FROM file_hashes") == 1; ++i) {
    Must(writer_->Flush());
    EXPECT_LT(std::filesystem::file_size(folder_ / "log.db-wal"), options_.max_wal_bytes);
  }
  EXPECT_EQ(Number("SELECT stored = size FROM file_hashes"), 1);
  EXPECT_EQ(incomplete(), 0);
}

TEST_F(FileRowsTest, PruningTakesAFileInStepsAndANewSessionMayMendIt) {
  PlayLongRecording();
  const Cut whole{1, {}, true};
  {
    LogFile file(options_.file);
    EXPECT_TRUE(Must(PruneSome(*Must(file.Connect()), whole)));
  }
  EXPECT_THAT(Reader().SceneOf(1), FailsWith("has only 56%"));

  PlayLongRecording();
  LogFile file(options_.file);
  Must(Prune(*Must(file.Connect()), whole));
  Must(Reader().SceneOf(2));
  Must(Prune(*Must(file.Connect()), {2, {}, true}));
  for (const char* table : {"assets", "files", "file_hashes", "file_pieces"}) {
    EXPECT_EQ(Number(absl::StrCat("SELECT count(*) FROM ", table)), 0) << table;
  }
}

TEST_F(FileRowsTest, TheChecksumOfAnExportCoversThePieces) {
  PlayLongRecording();
  Must(ExportSession(Reader(), 1, folder_ / "one"));
  Overwrite(folder_ / "one", kWholeFileBytes / 2 + kPageBytes / 2, "changed");
  EXPECT_THAT(ImportSession(folder_ / "one", folder_ / "other.db"), FailsWith("checksum is wrong"));
}

TEST_F(FileRowsTest, ALogOfFormatOneIsReadAsItIsAndUpdatedByAWriter) {
  CopyFirstReleasesLog();
  const std::string before = BytesOf(options_.file);
  const LogReader reader = Reader();
  const auto scene = Must(reader.SceneOf(1));
  ASSERT_EQ(scene->source.assets.size(), 1);
  EXPECT_TRUE(BytesOf(options_.file) == before);

  Begin(scene);
  End();
  EXPECT_EQ(Number("PRAGMA user_version"), 3);
  Must(CheckTables(Reader().database()));
  EXPECT_TRUE(Must(reader.Source(1)) == scene->source);
  EXPECT_EQ(Number("SELECT count(*) FROM files"), 1);
}

TEST_F(FileRowsTest, AnUpdateThatFailsInItsLastStepLeavesFormatOne) {
  CopyFirstReleasesLog();
  Edit("CREATE TABLE fades (in_the_way)");
  EXPECT_FALSE(LogFile(options_.file).Connect().ok());
  EXPECT_EQ(Number("PRAGMA user_version"), 1);
  EXPECT_EQ(Number("SELECT count(*) FROM sqlite_schema WHERE name LIKE 'first%'"), 0);
  EXPECT_EQ(Must(Reader().SceneOf(1))->source.assets.size(), 1);
}

TEST_F(FileRowsTest, AnUpdateThatFailsLeavesFormatOne) {
  CopyFirstReleasesLog();
  Edit("ALTER TABLE files RENAME COLUMN data TO gone");
  EXPECT_FALSE(LogFile(options_.file).Connect().ok());
  EXPECT_EQ(Number("PRAGMA user_version"), 1);
  EXPECT_EQ(Number("SELECT count(*) FROM sqlite_schema WHERE name = 'file_hashes'"), 0);
}

}  // namespace
}  // namespace temblor::server
