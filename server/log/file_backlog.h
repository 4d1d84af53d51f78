#pragma once

#include <vector>

#include "engine/model/assets.h"
#include "server/log/log_file.h"

namespace temblor::server {

// The large files that a server has yet to store. They go in a piece at a time, between its other
// commits, so that no input waits for a whole file. One thread at a time may use it.
class FileBacklog {
 public:
  // Takes up each file that the log lacks part of and that is in memory, as those of a scene are
  // when its session begins or resumes.
  absl::Status TakeUp(Database& database);

  // Commits one piece, and tells whether to call again at once. After a fault it goes on later.
  bool StoreSome(LogFile& log, int64_t max_wal_bytes);

  // Why the last piece was not stored.
  const absl::Status& fault() const { return fault_; }

 private:
  absl::Status StoreNextPiece(LogFile& log, int64_t max_wal_bytes);

  std::vector<Asset> files_;
  absl::Status fault_;
};

}  // namespace temblor::server
