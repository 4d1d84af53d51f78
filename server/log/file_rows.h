// Scenes' files in the log. Each is stored once, by its hash, however many sessions use it. A file
// is listed first and then stored a piece at a time, so that no transaction need be long.
#pragma once

#include <vector>

#include "engine/model/assets.h"
#include "server/log/database.h"

namespace temblor::server {

// A file up to this size is one piece, in `files.data`, where other programs look for it.
inline constexpr size_t kWholeFileBytes = 16 << 20;
// A larger one is in `file_pieces`.
inline constexpr size_t kFilePieceBytes = 1 << 20;

// Those that write do so within the caller's transaction.

// Lists the files of a version of a session's scene, and stores as many as fit in kWholeFileBytes
// together.
absl::Status ListFiles(Database& database, int64_t session, int version, const Assets& assets);
// Those that are listed, and not yet stored to their end.
absl::StatusOr<std::vector<Asset>> IncompleteFiles(Database& database);
// Stores the next piece of a listed file, and tells whether to call again.
absl::StatusOr<bool> StorePiece(Database& database, const Asset& asset);

// These two remove the files of a session's versions before the one given, but for those that
// another scene uses. The first removes some pieces, and tells whether to call it again.
absl::StatusOr<bool> RemoveSomePieces(Database& database, int64_t session, int before);
absl::Status RemoveFiles(Database& database, int64_t session, int before);

// Gives the files of a log of format 1 their hashes.
absl::Status HashStoredFiles(Database& database);

// Without their contents, unless the log is of format 1, which has no hashes.
absl::StatusOr<Assets> ReadFileList(Database& database, int64_t session, int version);
// Gives each its contents, from memory if they are there. A file that is incomplete is Unavailable.
absl::Status LoadFiles(Database& database, Assets& assets);

}  // namespace temblor::server
