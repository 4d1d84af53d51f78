#include "server/log/scene_rows.h"

#include "base/asset_pool.h"

namespace temblor::server {
namespace {

absl::StatusOr<int64_t> StoreOnce(Database& database, string_view data) {
  const SqlValues file = {HashState(data), Blob{data}};
  ASSIGN_OR_RETURN(const auto known,
                   database.Integer("SELECT id FROM files WHERE hash = ? AND data = ?", file));
  if (known) return *known;
  RETURN_IF_ERROR(database.Run("INSERT INTO files (hash, data) VALUES (?, ?)", file));
  return database.last_row_id();
}

}  // namespace

absl::Status WriteScene(Database& database, int64_t session, const SceneSource& source) {
  RETURN_IF_ERROR(
      database.Run("INSERT INTO scenes VALUES (?, ?, ?)", {session, source.name, source.text}));
  for (size_t i = 0; i < source.overrides.size(); ++i) {
    RETURN_IF_ERROR(
        database.Run("INSERT INTO overrides VALUES (?, ?, ?)", {session, i, source.overrides[i]}));
  }
  for (const auto& [name, asset] : source.assets) {
    ASSIGN_OR_RETURN(const int64_t file, StoreOnce(database, asset.contents->bytes()));
    RETURN_IF_ERROR(database.Run("INSERT INTO assets VALUES (?, ?, ?)", {session, name, file}));
  }
  return absl::OkStatus();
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
  size_t bytes = 0;
  RETURN_IF_ERROR(
      database.Each("SELECT name, data FROM assets JOIN files ON file = id WHERE session = ?",
                    {session}, [&](const SqlRow& row) {
                      bytes += row.Bytes(1).size();
                      if (bytes <= kMaxAssetBytes) source->assets[row.Text(0)] = MakeAsset(row.Text(1));
                    }));
  if (bytes > kMaxAssetBytes) return database.Damaged("a scene's files are too large");
  return *std::move(source);
}

absl::Status RemoveScene(Database& database, int64_t session) {
  for (const char* table : {"scenes", "overrides", "assets"}) {
    RETURN_IF_ERROR(
        database.Run(absl::StrCat("DELETE FROM ", table, " WHERE session = ?"), {session}));
  }
  return database.Run("DELETE FROM files WHERE id NOT IN (SELECT file FROM assets)");
}

}  // namespace temblor::server
