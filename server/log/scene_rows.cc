#include "server/log/scene_rows.h"

#include "server/log/file_rows.h"
#include "server/log/schema.h"

namespace temblor::server {
namespace {

absl::Status NoScene(const Database& database, int64_t session) {
  return database.Damaged(absl::StrCat("session ", session, " has no scene"));
}

}  // namespace

absl::Status WriteScene(Database& database, int64_t session, const SceneVersion& version,
                        const SceneSource& source) {
  RETURN_IF_ERROR(database.Insert("scenes", {session, source.name, source.text, version.number,
                                             version.tick, version.time, version.sender}));
  for (size_t i = 0; i < source.overrides.size(); ++i)
    RETURN_IF_ERROR(
        database.Insert("overrides", {session, version.number, i, source.overrides[i]}));
  return ListFiles(database, session, version.number, source.assets);
}

absl::StatusOr<int> NextVersion(Database& database, int64_t session) {
  ASSIGN_OR_RETURN(
      const auto last,
      database.Integer("SELECT max(version) FROM scenes WHERE session = ?", {session}));
  return static_cast<int>(last.value_or(0)) + 1;
}

SceneVersion VersionIn(const SqlRow& row) {
  return {static_cast<int>(row.Integer(0)), row.TickIn(1), row.Time(2), row.Text(3)};
}

absl::StatusOr<std::vector<SceneVersion>> ReadVersions(Database& database,
                                                       const SessionInfo& session) {
  ASSIGN_OR_RETURN(const bool has_edits, HasEdits(database));
  if (!has_edits) return std::vector<SceneVersion>{{1, session.first, session.started}};
  ASSIGN_OR_RETURN(const int first, FirstVersion(database, session));
  std::vector<SceneVersion> versions;
  RETURN_IF_ERROR(database.Each(
      "SELECT version, tick, unix_ms, sender FROM scenes WHERE session = ? AND version >= ?"
      " ORDER BY version",
      {session.id, first}, [&](const SqlRow& row) { versions.push_back(VersionIn(row)); }));
  if (versions.empty()) return NoScene(database, session.id);
  return versions;
}

absl::StatusOr<int> FindVersion(Database& database, int64_t session, Tick tick) {
  ASSIGN_OR_RETURN(const bool has_edits, HasEdits(database));
  if (!has_edits) return 1;
  ASSIGN_OR_RETURN(const auto version,
                   database.Integer("SELECT version FROM scenes WHERE session = ? AND tick <= ?"
                                    " ORDER BY version DESC LIMIT 1",
                                    {session, tick}));
  if (!version) return NoScene(database, session);
  return static_cast<int>(*version);
}

absl::StatusOr<int> FirstVersion(Database& database, const SessionInfo& session) {
  if (session.first == Tick()) return 1;  // Even if an edit came before its first tick.
  return FindVersion(database, session.id, session.first);
}

absl::StatusOr<SceneSource> ReadScene(Database& database, int64_t session, int version) {
  ASSIGN_OR_RETURN(const bool has_edits, HasEdits(database));
  const std::string where =
      absl::StrCat(" WHERE session = ? AND ", has_edits ? "version" : "1", " = ?");
  std::optional<SceneSource> source;
  RETURN_IF_ERROR(database.Each("SELECT name, text FROM scenes" + where, {session, version},
                                [&](const SqlRow& row) {
                                  source = SceneSource{row.Text(0), row.Text(1)};
                                }));
  if (!source) return NoScene(database, session);
  RETURN_IF_ERROR(database.Each(
      "SELECT assignment FROM overrides" + where + " ORDER BY position", {session, version},
      [&](const SqlRow& row) { source->overrides.push_back(row.Text(0)); }));
  ASSIGN_OR_RETURN(source->assets, ReadFileList(database, session, version));
  return *std::move(source);
}

// Their files go first, a few pieces at a time.
absl::StatusOr<bool> RemoveSomeScenes(Database& database, int64_t session, int before) {
  ASSIGN_OR_RETURN(const bool more, RemoveSomePieces(database, session, before));
  if (more) return true;
  for (const char* table : {"scenes", "overrides"}) {
    RETURN_IF_ERROR(
        database.Run(absl::StrCat("DELETE FROM ", table, " WHERE session = ? AND version < ?"),
                     {session, before}));
  }
  RETURN_IF_ERROR(RemoveFiles(database, session, before));
  return false;
}

}  // namespace temblor::server
