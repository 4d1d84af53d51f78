#include "server/archive/session_transfer.h"

#include "base/files.h"
#include "engine/text/encoding.h"
#include "server/log/file_rows.h"
#include "server/log/log_file.h"
#include "server/log/player.h"
#include "server/log/scene_rows.h"
#include "server/log/schema.h"

namespace temblor::server {
namespace {

using RowTaker = std::function<absl::Status(const char* table, const SqlRow&)>;

// Every row of a session's timeline, in short reads. The first column is the session.
absl::Status EachTimelineRow(Database& database, const SessionInfo& session, const RowTaker& take) {
  constexpr std::chrono::hours kPerRead(1);
  struct Table {
    const char* name;
    const char* order;
    Tick end;
  };
  const Tick after = session.end + Ticks(1);
  std::vector<Table> tables = {{"inputs", "tick, position", session.end},
                               {"events", "tick, position", session.end},
                               {"states", "tick", after},
                               {"clock", "tick", after},
                               {"loudness", "tick", session.end}};
  ASSIGN_OR_RETURN(const bool has_fades, HasEdits(database));
  if (has_fades) tables.push_back({"fades", "tick, position", session.end});
  for (const Table& table : tables) {
    const std::string sql =
        absl::StrCat("SELECT * FROM ", table.name,
                     " WHERE session = ? AND tick >= ? AND tick < ? ORDER BY ", table.order);
    for (Tick from = session.first - kPerRead; from < table.end; from += kPerRead) {
      absl::Status taken;
      RETURN_IF_ERROR(database.Each(sql, {session.id, from, std::min(from + kPerRead, table.end)},
                                    [&](const SqlRow& row) {
                                      if (taken.ok()) taken = take(table.name, row);
                                    }));
      RETURN_IF_ERROR(taken);
    }
  }
  return absl::OkStatus();
}

// Those up to the session's end, since it may still be playing.
absl::Status CopyScenes(const LogReader& from, const SessionInfo& session, Database& to,
                        int64_t id) {
  ASSIGN_OR_RETURN(const std::vector<SceneVersion> versions, from.Versions(session.id));
  SceneSource source;  // The last one holds its files in memory for the next.
  for (const SceneVersion& version : versions) {
    if (version.tick > session.end) break;
    ASSIGN_OR_RETURN(source, from.SourceWithFiles(session.id, version.number));
    RETURN_IF_ERROR(WriteScene(to, id, version, source));
    for (const auto& [name, file] : source.assets) {
      for (bool more = true; more;) {
        ASSIGN_OR_RETURN(more, StorePiece(to, file));
      }
    }
  }
  return absl::OkStatus();
}

// Within the caller's transaction on `to`. Without a `number`, the session takes the next.
absl::StatusOr<int64_t> CopySession(const LogReader& from, const SessionInfo& session, Database& to,
                                    std::optional<int64_t> number,
                                    const Interruption& go_on = absl::OkStatus) {
  RETURN_IF_ERROR(
      to.Insert("sessions (id, ended, imported, title, timeline, engine_revision, first_tick,"
                " end_tick, started_unix_ms, end_unix_ms)",
                {number, true, true, session.title, session.timeline, session.engine_revision,
                 session.first, session.end, session.started, session.end_wall_time}));
  const int64_t id = to.last_row_id();
  RETURN_IF_ERROR(CopyScenes(from, session, to, id));
  RETURN_IF_ERROR(
      EachTimelineRow(from.database(), session, [&](const char* table, const SqlRow& row) {
        RETURN_IF_ERROR(go_on());
        SqlValues values = row.Values();
        values.front() = id;
        return to.Insert(table, values);
      }));
  RETURN_IF_ERROR(to.Run(
      "UPDATE sessions SET events = (SELECT count(*) FROM events WHERE session = id),"
      " visitors = (SELECT count(*) FROM inputs WHERE session = id AND visitor) WHERE id = ?",
      {id}));
  return id;
}

// SQLite notices damage to its own structure, but not a changed byte within a value.
absl::StatusOr<int64_t> Checksum(Database& database) {
  uint64_t sum = 0;
  const auto add = [&](const SqlRow& row) {
    for (int column = 0; column < row.size(); ++column) {
      const uint64_t value = row.IsNull(column) ? 0 : HashState(row.Bytes(column));
      sum = HashState(absl::StrCat(sum, ",", value));
    }
  };
  std::vector<const char*> tables = {"sessions", "scenes", "overrides", "assets",   "files",
                                     "inputs",   "events", "states",    "loudness", "clock"};
  ASSIGN_OR_RETURN(const std::optional<int> format, CheckSchema(database));
  if (format > 1) tables.insert(tables.end(), {"file_hashes", "file_pieces"});
  if (format > 2) tables.push_back("fades");
  for (const char* table : tables) {
    RETURN_IF_ERROR(database.Each(absl::StrCat("SELECT * FROM ", table), {}, add));
  }
  return static_cast<int64_t>(sum);
}

absl::Status CheckIntact(Database& database) {
  ASSIGN_OR_RETURN(const auto exported,
                   database.Integer("SELECT 1 FROM sqlite_schema WHERE name = 'checksum'"));
  if (!exported) {
    return Invalid(database.file().string(),
                   " is a whole log, not an exported session; use `temblor sessions export` on it");
  }
  RETURN_IF_ERROR(CheckTables(database));
  RETURN_IF_ERROR(database.CheckIntegrity());
  ASSIGN_OR_RETURN(const auto expected, database.Integer("SELECT value FROM checksum"));
  ASSIGN_OR_RETURN(const int64_t actual, Checksum(database));
  return expected == actual ? absl::OkStatus() : database.Damaged("its checksum is wrong");
}

// The API cannot carry other text, so one such event would spoil every reply that held it.
absl::Status CheckTextIsUtf8(const LogReader& reader, const SessionInfo& session) {
  ASSIGN_OR_RETURN(const std::vector<SceneVersion> versions, reader.Versions(session.id));
  bool sound = IsUtf8(session.timeline);
  for (const SceneVersion& version : versions) sound = sound && IsUtf8(version.sender);
  RETURN_IF_ERROR(reader.EachEvent(session.id, {Tick(), kLastTick}, [&](const auto& events) {
    for (const auto& [event, time] : events) {
      sound = sound && IsUtf8(event.kind) && IsUtf8(event.instrument) && IsUtf8(event.source);
    }
    return absl::OkStatus();
  }));
  return sound ? absl::OkStatus() : reader.database().Damaged("some text is not UTF-8");
}

// A checksum proves nothing about a file that was made wrong, so read all that a replay would.
absl::Status CheckPlayable(const LogReader& reader, const SessionInfo& session) {
  RETURN_IF_ERROR(CheckRevision(session));
  const auto scenes = std::make_shared<LoggedScenes>(reader, session.id);
  ASSIGN_OR_RETURN(const auto last, scenes->At(session.end));
  RETURN_IF_ERROR(reader.Times(session.id).status());
  if (session.title != last->title)
    return reader.database().Damaged("its title is not its scene's");
  LogCursor cursor(reader, session.id, session.first, kMaxStateInterval);
  cursor.GiveScenes(scenes);
  for (Tick last_state = session.first;;) {
    ASSIGN_OR_RETURN(const std::optional<Block> block, cursor.Next());
    if (!block) return absl::OkStatus();
    if (block->state) {
      ASSIGN_OR_RETURN(const Engine engine, Engine::Restore(block->scene, *block->state));
      if (engine.now() != block->begin) return reader.database().Damaged("a state is misplaced");
      last_state = block->begin;
    }
    if (block->end - last_state > kMaxStateInterval) {
      return reader.database().Damaged("some states are missing");
    }
  }
}

}  // namespace

absl::Status ExportSession(const LogReader& reader, int64_t session,
                           const std::filesystem::path& destination, const Interruption& go_on) {
  ASSIGN_OR_RETURN(const SessionInfo info, reader.Session(session));
  ASSIGN_OR_RETURN(PendingFile pending, PendingFile::Create(destination));
  ASSIGN_OR_RETURN(auto file, Database::Open(pending.path(), Database::Access::kWrite));
  RETURN_IF_ERROR(file->Script("PRAGMA journal_mode = MEMORY"));  // Leaves no second file behind.
  RETURN_IF_ERROR(UpdateSchema(*file));
  RETURN_IF_ERROR(file->Transaction([&]() -> absl::Status {
    RETURN_IF_ERROR(CopySession(reader, info, *file, info.id, go_on).status());
    ASSIGN_OR_RETURN(const int64_t checksum, Checksum(*file));
    RETURN_IF_ERROR(file->Script(kCreateChecksum));
    return file->Insert("checksum", {checksum});
  }));
  file.reset();
  ASSIGN_OR_RETURN(const SessionInfo after, reader.Session(session));
  if (after.first != info.first) {
    return absl::AbortedError("the session's start was pruned meanwhile; try again");
  }
  return pending.Commit();
}

absl::StatusOr<int64_t> ImportSession(const std::filesystem::path& exported,
                                      const std::filesystem::path& log_file) {
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(exported));
  RETURN_IF_ERROR(CheckIntact(reader.database()));
  ASSIGN_OR_RETURN(const auto sessions, reader.Sessions());
  if (sessions.size() != 1) return reader.database().Damaged("it should hold one session");
  const SessionInfo& session = sessions.front();
  // While this is held, the files are read once.
  ASSIGN_OR_RETURN(const SceneSource source, reader.SourceWithFiles(session.id));
  RETURN_IF_ERROR(CheckPlayable(reader, session));
  RETURN_IF_ERROR(CheckTextIsUtf8(reader, session));

  LogFile log(log_file);
  ASSIGN_OR_RETURN(Database* const database, log.Connect());
  absl::StatusOr<int64_t> id;
  RETURN_IF_ERROR(database->Transaction([&] {
    id = CopySession(reader, session, *database, std::nullopt);
    return id.status();
  }));
  return id;
}

}  // namespace temblor::server
