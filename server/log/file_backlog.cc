#include "server/log/file_backlog.h"

#include <algorithm>

#include "base/asset_pool.h"
#include "base/log.h"
#include "server/log/file_rows.h"

namespace temblor::server {

absl::Status FileBacklog::TakeUp(Database& database) {
  ASSIGN_OR_RETURN(const std::vector<Asset> incomplete, IncompleteFiles(database));
  for (const Asset& listed : incomplete) {
    std::optional<Asset> file = FindInMemory(listed);
    if (!file || std::ranges::count(files_, listed) > 0) continue;
    Log("log", "Storing a file of ", listed.size / 1'000'000, " MB");
    files_.push_back(*std::move(file));
  }
  return absl::OkStatus();
}

bool FileBacklog::StoreSome(LogFile& log, int64_t max_wal_bytes) {
  if (files_.empty() || !log.connected()) return false;
  const absl::Status status = StoreNextPiece(log, max_wal_bytes);
  if (!status.ok() && fault_.ok()) Log("log", "Cannot store a file yet: ", status.message());
  if (files_.empty()) Log("log", "The scene's files are stored");
  fault_ = status;
  return status.ok() && !files_.empty();
}

absl::Status FileBacklog::StoreNextPiece(LogFile& log, int64_t max_wal_bytes) {
  ASSIGN_OR_RETURN(Database* const database, log.Connect());
  // While another program holds a read open, the other half is left for the inputs.
  RETURN_IF_ERROR(log.LimitWal(max_wal_bytes / 2));
  absl::StatusOr<bool> more;
  RETURN_IF_ERROR(database->Transaction([&] {
    more = StorePiece(*database, files_.front());
    return more.status();
  }));
  if (!*more) files_.erase(files_.begin());
  return absl::OkStatus();
}

}  // namespace temblor::server
