#include "server/log/scene_rows.h"

#include "server/log/file_rows.h"

namespace temblor::server {

absl::Status WriteScene(Database& database, int64_t session, const SceneSource& source) {
  RETURN_IF_ERROR(
      database.Run("INSERT INTO scenes VALUES (?, ?, ?)", {session, source.name, source.text}));
  for (size_t i = 0; i < source.overrides.size(); ++i) {
    RETURN_IF_ERROR(
        database.Run("INSERT INTO overrides VALUES (?, ?, ?)", {session, i, source.overrides[i]}));
  }
  return ListFiles(database, session, source.assets);
}

absl::StatusOr<SceneSource> ReadScene(Database& database, int64_t session) {
  std::optional<SceneSource> source;
  RETURN_IF_ERROR(database.Each("SELECT name, text FROM scenes WHERE session = ?", {session},
                                [&](const SqlRow& row) {
                                  source = SceneSource{row.Text(0), row.Text(1)};
                                }));
  if (!source) return database.Damaged(absl::StrCat("session ", session, " has no scene"));
  RETURN_IF_ERROR(database.Each(
      "SELECT assignment FROM overrides WHERE session = ? ORDER BY position", {session},
      [&](const SqlRow& row) { source->overrides.push_back(row.Text(0)); }));
  ASSIGN_OR_RETURN(source->assets, ReadFileList(database, session));
  return *std::move(source);
}

absl::Status RemoveScene(Database& database, int64_t session) {
  for (const char* table : {"scenes", "overrides"}) {
    RETURN_IF_ERROR(
        database.Run(absl::StrCat("DELETE FROM ", table, " WHERE session = ?"), {session}));
  }
  return RemoveFiles(database, session);
}

}  // namespace temblor::server
