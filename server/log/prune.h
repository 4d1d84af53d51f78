// Taking old parts out of the log, in transactions small enough to fit between a server's commits.
#pragma once

#include "server/log/database.h"
#include "server/log/records.h"

namespace temblor::server {

// A session to remove, or its start up to a state, so that it still plays from there on.
struct Cut {
  int64_t session = 0;
  TickSpan span;
  bool whole = false;
};

// Removes a few hours of the cut, and tells whether to call again.
absl::StatusOr<bool> PruneSome(Database& database, const Cut& cut);
absl::Status Prune(Database& database, const Cut& cut);

// Gives the freed space back to the disk, if it is a quarter of the file. Otherwise the log reuses
// it. This needs room for two copies of what is left; a failure loses nothing.
absl::Status Shrink(Database& database);

}  // namespace temblor::server
