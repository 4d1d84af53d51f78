#include "server/log/file_rows.h"

#include <mutex>

#include "base/asset_pool.h"
#include "base/file_hash.h"
#include "engine/core/names.h"

namespace temblor::server {
namespace {

constexpr int kPiecesPerRemoval = 8;

// The files that session ?1 uses before version ?2, and no other scene does.
constexpr char kOwnFiles[] =
    "(SELECT file FROM assets WHERE session = ?1"
    " EXCEPT SELECT file FROM assets WHERE session != ?1 OR version >= ?2)";

struct FileRow {
  int64_t id = 0;
  size_t stored = 0;  // Bytes, from its start.
};

absl::StatusOr<std::optional<FileRow>> FindFileRow(Database& database, const Asset& asset) {
  std::optional<FileRow> found;
  RETURN_IF_ERROR(database.Each(
      "SELECT file, stored FROM file_hashes WHERE sha256 = ? AND size = ? ORDER BY file LIMIT 1",
      {Blob{HashBytes(asset.hash)}, asset.size}, [&](const SqlRow& row) {
        found = FileRow{row.Integer(0), static_cast<size_t>(row.Integer(1))};
      }));
  return found;
}

absl::StatusOr<int64_t> ListOnce(Database& database, const Asset& asset) {
  ASSIGN_OR_RETURN(const std::optional<FileRow> known, FindFileRow(database, asset));
  if (known) return known->id;
  RETURN_IF_ERROR(database.Run("INSERT INTO files (hash, data) VALUES (0, x'')"));
  const int64_t id = database.last_row_id();
  RETURN_IF_ERROR(database.Insert("file_hashes", {id, Blob{HashBytes(asset.hash)}, asset.size, 0}));
  return id;
}

// From a hash and a size in the first two columns. A hash that is garbled matches no file.
Asset ListedIn(const SqlRow& row) {
  return {HashFromBytes(row.Bytes(0)).value_or(FileHash()), static_cast<size_t>(row.Integer(1))};
}

absl::StatusOr<Assets> ReadUnhashedFiles(Database& database, int64_t session) {
  Assets assets;
  size_t bytes = 0;
  RETURN_IF_ERROR(
      database.Each("SELECT name, data FROM assets JOIN files ON file = id WHERE session = ?",
                    {session}, [&](const SqlRow& row) {
                      bytes += row.Bytes(1).size();
                      if (bytes <= kWholeFileBytes) assets[row.Text(0)] = MakeAsset(row.Text(1));
                    }));
  if (bytes > kWholeFileBytes) return database.Damaged("a scene's files are too large");
  return assets;
}

// Each piece is a read of its own, so that none holds the writer's checkpoints back.
absl::StatusOr<Asset> ReadStoredFile(Database& database, const std::string& name,
                                     const Asset& listed) {
  ASSIGN_OR_RETURN(const std::optional<FileRow> file, FindFileRow(database, listed));
  if (file && file->stored < listed.size) {
    return absl::UnavailableError(absl::StrCat(
        database.file().string(), " has only ", 100 * file->stored / listed.size, "% of ",
        Quoted(name), ". A server that plays a scene with that file stores the rest"));
  }
  std::string bytes;
  bytes.reserve(listed.size);
  for (bool more = file.has_value(); more && bytes.size() < listed.size;) {
    const size_t before = bytes.size();
    const auto append = [&](const SqlRow& row) { absl::StrAppend(&bytes, row.Bytes(0)); };
    RETURN_IF_ERROR(listed.size <= kWholeFileBytes
                        ? database.Each("SELECT data FROM files WHERE id = ?", {file->id}, append)
                        : database.Each("SELECT data FROM file_pieces WHERE file = ? AND start = ?",
                                        {file->id, before}, append));
    more = bytes.size() > before;
  }
  Asset asset = MakeAsset(std::move(bytes));
  if (asset != listed) return database.Damaged(Quoted(name) + " does not match its hash");
  return asset;
}

}  // namespace

absl::Status ListFiles(Database& database, int64_t session, int version, const Assets& assets) {
  size_t room = kWholeFileBytes;
  for (const auto& [name, asset] : assets) {
    ASSIGN_OR_RETURN(const int64_t file, ListOnce(database, asset));
    RETURN_IF_ERROR(database.Insert("assets", {session, version, name, file}));
    if (asset.size > room) continue;
    room -= asset.size;
    RETURN_IF_ERROR(StorePiece(database, asset).status());
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Asset>> IncompleteFiles(Database& database) {
  std::vector<Asset> files;
  RETURN_IF_ERROR(database.Each("SELECT sha256, size FROM file_hashes WHERE stored < size", {},
                                [&](const SqlRow& row) { files.push_back(ListedIn(row)); }));
  return files;
}

absl::StatusOr<bool> StorePiece(Database& database, const Asset& asset) {
  ASSIGN_OR_RETURN(const std::optional<FileRow> file, FindFileRow(database, asset));
  if (!file || file->stored >= asset.size) return false;
  const string_view bytes = asset.contents->bytes();
  size_t stored = bytes.size();
  if (bytes.size() <= kWholeFileBytes) {
    RETURN_IF_ERROR(
        database.Run("UPDATE files SET data = ? WHERE id = ?", {Blob{bytes}, file->id}));
  } else {
    const string_view piece = bytes.substr(file->stored, kFilePieceBytes);
    RETURN_IF_ERROR(database.Insert("file_pieces", {file->id, file->stored, Blob{piece}}));
    stored = file->stored + piece.size();
  }
  RETURN_IF_ERROR(
      database.Run("UPDATE file_hashes SET stored = ? WHERE file = ?", {stored, file->id}));
  return stored < bytes.size();
}

// From the end, so that what is left is an incomplete file, which a new session may yet take up.
absl::StatusOr<bool> RemoveSomePieces(Database& database, int64_t session, int before) {
  ASSIGN_OR_RETURN(
      const auto file,
      database.Integer(
          absl::StrCat("SELECT min(file) FROM file_hashes WHERE stored > 0 AND file IN ",
                       kOwnFiles),
          {session, before}));
  if (!file) return false;
  ASSIGN_OR_RETURN(const auto start,
                   database.Integer("SELECT min(start) FROM (SELECT start FROM file_pieces"
                                    " WHERE file = ? ORDER BY start DESC LIMIT ?)",
                                    {file, kPiecesPerRemoval}));
  const SqlValues from = {file, start.value_or(0)};
  RETURN_IF_ERROR(database.Run("DELETE FROM file_pieces WHERE file = ? AND start >= ?", from));
  RETURN_IF_ERROR(database.Run("UPDATE files SET data = x'' WHERE id = ?", {file}));
  RETURN_IF_ERROR(database.Run("UPDATE file_hashes SET stored = ?2 WHERE file = ?1", from));
  return true;
}

absl::Status RemoveFiles(Database& database, int64_t session, int before) {
  for (const char* rows : {"file_pieces WHERE file", "file_hashes WHERE file", "files WHERE id"}) {
    RETURN_IF_ERROR(
        database.Run(absl::StrCat("DELETE FROM ", rows, " IN ", kOwnFiles), {session, before}));
  }
  return database.Run("DELETE FROM assets WHERE session = ? AND version < ?", {session, before});
}

absl::Status HashStoredFiles(Database& database) {
  std::map<int64_t, Asset> files;
  RETURN_IF_ERROR(database.Each("SELECT id, data FROM files", {}, [&](const SqlRow& row) {
    files[row.Integer(0)] = {HashFile(row.Bytes(1)), row.Bytes(1).size()};
  }));
  for (const auto& [id, file] : files) {
    RETURN_IF_ERROR(
        database.Insert("file_hashes", {id, Blob{HashBytes(file.hash)}, file.size, file.size}));
  }
  return absl::OkStatus();
}

absl::StatusOr<Assets> ReadFileList(Database& database, int64_t session, int version) {
  ASSIGN_OR_RETURN(const auto format, database.Integer("PRAGMA user_version"));
  if (format == 1) return ReadUnhashedFiles(database, session);
  Assets assets;
  RETURN_IF_ERROR(database.Each(
      absl::StrCat("SELECT sha256, size, name FROM assets JOIN file_hashes USING (file)"
                   " WHERE session = ? AND ",
                   format == 2 ? "1" : "version", " = ?"),
      {session, version}, [&](const SqlRow& row) { assets[row.Text(2)] = ListedIn(row); }));
  if (!CheckAssetSizes(assets).ok()) return database.Damaged("a scene's files are too large");
  return assets;
}

absl::Status LoadFiles(Database& database, Assets& assets) {
  // Readers that want the same file at the same time wait for the first, and share its copy.
  static std::mutex reading;
  for (auto& [name, asset] : assets) {
    std::optional<Asset> loaded = FindInMemory(asset);
    if (!loaded) {
      const std::lock_guard lock(reading);
      loaded = FindInMemory(asset);
      if (!loaded) {
        ASSIGN_OR_RETURN(loaded, ReadStoredFile(database, name, asset));
      }
    }
    asset = *std::move(loaded);
  }
  return absl::OkStatus();
}

}  // namespace temblor::server
