#include "server/log/schema.h"

#include <array>
#include <set>

#include "server/log/file_rows.h"

namespace temblor::server {
namespace {

constexpr int kApplicationId = 0x546d626c;  // "Tmbl"

// Step N takes a file from version N to N + 1. A released step never changes, even in a comment.
// Readers do not update a file, so they must go on understanding every version.
constexpr std::array kMigrations = {R"sql(
CREATE TABLE sessions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  title TEXT NOT NULL,
  timeline TEXT NOT NULL,
  engine_revision INTEGER NOT NULL,
  first_tick INTEGER NOT NULL,
  end_tick INTEGER NOT NULL,
  started_unix_ms INTEGER NOT NULL,
  end_unix_ms INTEGER NOT NULL,
  ended INTEGER NOT NULL DEFAULT 0,
  events INTEGER NOT NULL DEFAULT 0,
  visitors INTEGER NOT NULL DEFAULT 0,
  imported INTEGER NOT NULL DEFAULT 0,
  boot_id TEXT,             -- With the next, when end_tick sounded on a clock that never steps.
  end_monotonic_ns INTEGER
) STRICT;

CREATE TABLE scenes (
  session INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  text TEXT NOT NULL
) STRICT;

CREATE TABLE overrides (
  session INTEGER NOT NULL,
  position INTEGER NOT NULL,
  assignment TEXT NOT NULL,
  PRIMARY KEY (session, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE assets (
  session INTEGER NOT NULL,
  name TEXT NOT NULL,
  file INTEGER NOT NULL,
  PRIMARY KEY (session, name)
) STRICT, WITHOUT ROWID;

CREATE TABLE files (        -- Each is stored once, however many sessions use it.
  id INTEGER PRIMARY KEY,
  hash INTEGER NOT NULL,
  data BLOB NOT NULL
) STRICT;

CREATE TABLE inputs (
  session INTEGER NOT NULL,
  tick INTEGER NOT NULL,
  position INTEGER NOT NULL,  -- The order within a tick.
  unix_ms INTEGER NOT NULL,
  kind TEXT NOT NULL,
  target TEXT NOT NULL,
  name TEXT NOT NULL,
  item INTEGER,
  numbers TEXT NOT NULL,      -- Such as [0.5,2].
  sender TEXT NOT NULL,
  event_id TEXT,
  unplayed TEXT,              -- Why it was not played; NULL if it was.
  visitor INTEGER NOT NULL,   -- 1 if a distance sensor fired.
  PRIMARY KEY (session, tick, position)
) STRICT, WITHOUT ROWID;
CREATE INDEX sensor_events ON inputs (session, tick) WHERE event_id IS NOT NULL;
CREATE INDEX visits ON inputs (session, tick, unix_ms) WHERE visitor;

CREATE TABLE events (
  session INTEGER NOT NULL,
  tick INTEGER NOT NULL,
  position INTEGER NOT NULL,
  unix_ms INTEGER NOT NULL,
  kind TEXT NOT NULL,
  instrument TEXT NOT NULL,
  combination INTEGER NOT NULL,
  source TEXT NOT NULL,
  PRIMARY KEY (session, tick, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE states (
  session INTEGER NOT NULL,
  tick INTEGER NOT NULL,
  state BLOB NOT NULL,        -- Before that tick's inputs.
  UNIQUE (session, tick)
) STRICT;

CREATE TABLE loudness (
  session INTEGER NOT NULL,
  tick INTEGER NOT NULL,      -- The start of a minute.
  levels BLOB NOT NULL,       -- A byte for each second: half decibels above -120 dBFS.
  PRIMARY KEY (session, tick)
) STRICT, WITHOUT ROWID;

CREATE TABLE clock (          -- A row at the start, and after each pause or step of the clock.
  session INTEGER NOT NULL,
  tick INTEGER NOT NULL,
  unix_ms INTEGER NOT NULL,
  PRIMARY KEY (session, tick)
) STRICT, WITHOUT ROWID;

CREATE TABLE settings (
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  value BLOB NOT NULL,
  PRIMARY KEY (kind, name)
) STRICT;
)sql",
                                    R"sql(
CREATE TABLE file_hashes (    -- Apart from `files`, so that a look-up reads past no data.
  file INTEGER PRIMARY KEY,
  sha256 BLOB NOT NULL,
  size INTEGER NOT NULL,
  stored INTEGER NOT NULL     -- Less than the size while the file is being stored.
) STRICT;
CREATE INDEX files_by_hash ON file_hashes (sha256);

CREATE TABLE file_pieces (    -- Of a file that is too large for `files`, whose data is then empty.
  file INTEGER NOT NULL,
  start INTEGER NOT NULL,
  data BLOB NOT NULL,
  UNIQUE (file, start)
) STRICT;
)sql",
                                    R"sql(
ALTER TABLE scenes RENAME TO first_scenes;
CREATE TABLE scenes (
  session INTEGER NOT NULL,
  name TEXT NOT NULL,
  text TEXT NOT NULL,
  version INTEGER NOT NULL,   -- From 1. Each edit adds one.
  tick INTEGER NOT NULL,      -- From which it plays. An edit has a state there.
  unix_ms INTEGER NOT NULL,
  sender TEXT NOT NULL,
  UNIQUE (session, version)
) STRICT;
INSERT INTO scenes SELECT session, name, text, 1, first_tick, started_unix_ms, ''
  FROM first_scenes JOIN sessions ON id = session;
DROP TABLE first_scenes;

ALTER TABLE overrides RENAME TO first_overrides;
CREATE TABLE overrides (
  session INTEGER NOT NULL,
  version INTEGER NOT NULL,
  position INTEGER NOT NULL,
  assignment TEXT NOT NULL,
  PRIMARY KEY (session, version, position)
) STRICT, WITHOUT ROWID;
INSERT INTO overrides SELECT session, 1, position, assignment FROM first_overrides;
DROP TABLE first_overrides;

ALTER TABLE assets RENAME TO first_assets;
CREATE TABLE assets (
  session INTEGER NOT NULL,
  version INTEGER NOT NULL,
  name TEXT NOT NULL,
  file INTEGER NOT NULL,
  PRIMARY KEY (session, version, name)
) STRICT, WITHOUT ROWID;
INSERT INTO assets SELECT session, 1, name, file FROM first_assets;
DROP TABLE first_assets;

CREATE TABLE fades (          -- Of the input with the same key, if it is one.
  session INTEGER NOT NULL,
  tick INTEGER NOT NULL,
  position INTEGER NOT NULL,
  ms INTEGER NOT NULL,
  curve TEXT NOT NULL,
  PRIMARY KEY (session, tick, position)
) STRICT, WITHOUT ROWID;
)sql"};

absl::StatusOr<std::set<std::string>> DefinitionsIn(Database& database) {
  std::set<std::string> definitions;
  RETURN_IF_ERROR(database.Each("SELECT sql FROM sqlite_schema", {},
                                [&](const SqlRow& row) { definitions.insert(row.Text(0)); }));
  definitions.erase(kCreateChecksum);
  return definitions;
}

}  // namespace

int SchemaVersion() { return kMigrations.size(); }

absl::StatusOr<bool> HasEdits(Database& database) {
  ASSIGN_OR_RETURN(const auto format, database.Integer("PRAGMA user_version"));
  return format >= 3;
}

absl::StatusOr<std::optional<int>> CheckSchema(Database& database) {
  int64_t application = 0;
  int64_t version = 0;
  int64_t tables = 0;
  RETURN_IF_ERROR(
      database.Each("SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)"
                    " FROM pragma_application_id, pragma_user_version",
                    {}, [&](const SqlRow& row) {
                      application = row.Integer(0);
                      version = row.Integer(1);
                      tables = row.Integer(2);
                    }));
  if (application == 0 && version == 0 && tables == 0) return std::nullopt;
  if (application != kApplicationId || version < 1) return NotASessionLog(database.file());
  if (version > SchemaVersion()) {
    return absl::FailedPreconditionError(
        absl::StrCat(database.file().string(), " is from a newer Temblor (its format is ", version,
                     ", and this one reads up to ", SchemaVersion(), "); it was left as it is"));
  }
  return static_cast<int>(version);
}

absl::Status CheckTables(Database& database) {
  ASSIGN_OR_RETURN(const std::optional<int> version, CheckSchema(database));
  ASSIGN_OR_RETURN(const auto model, Database::Scratch());
  for (int step = 0; step < version.value_or(0); ++step) {
    RETURN_IF_ERROR(model->Script(kMigrations[step]));
  }
  ASSIGN_OR_RETURN(const auto expected, DefinitionsIn(*model));
  ASSIGN_OR_RETURN(const auto found, DefinitionsIn(database));
  return found == expected ? absl::OkStatus() : database.Damaged("its tables were changed");
}

absl::Status UpdateSchema(Database& database) {
  ASSIGN_OR_RETURN(const std::optional<int> version, CheckSchema(database));
  if (version == SchemaVersion()) return absl::OkStatus();
  // This takes effect only in an empty file.
  RETURN_IF_ERROR(database.Script(absl::StrCat("PRAGMA page_size = ", kPageBytes)));
  return database.Transaction([&] {
    for (int step = version.value_or(0); step < SchemaVersion(); ++step) {
      RETURN_IF_ERROR(database.Script(kMigrations[step]));
      if (step == 1) RETURN_IF_ERROR(HashStoredFiles(database));
    }
    return database.Script(absl::StrCat("PRAGMA application_id = ", kApplicationId,
                                        "; PRAGMA user_version = ", SchemaVersion()));
  });
}

absl::Status NotASessionLog(const std::filesystem::path& file) {
  return Invalid(file.string(), " is not a Temblor session log; it was left as it is");
}

}  // namespace temblor::server
