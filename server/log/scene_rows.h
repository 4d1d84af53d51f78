// The versions of a session's scene in the log. Those that write do so within the caller's
// transaction.
#pragma once

#include <vector>

#include "engine/scene/scene.h"
#include "server/log/database.h"
#include "server/log/records.h"

namespace temblor::server {

// It leaves large files to StorePiece.
absl::Status WriteScene(Database& database, int64_t session, const SceneVersion& version,
                        const SceneSource& source);
absl::StatusOr<int> NextVersion(Database& database, int64_t session);

// From the columns version, tick, unix_ms and sender.
SceneVersion VersionIn(const SqlRow& row);
// In order, from the FirstVersion. There is at least one.
absl::StatusOr<std::vector<SceneVersion>> ReadVersions(Database& database,
                                                       const SessionInfo& session);
// The number of the one that plays at `tick`.
absl::StatusOr<int> FindVersion(Database& database, int64_t session, Tick tick);
// The first that pruning has left whole.
absl::StatusOr<int> FirstVersion(Database& database, const SessionInfo& session);
// Its files are as ReadFileList gives them.
absl::StatusOr<SceneSource> ReadScene(Database& database, int64_t session, int version);

// Removes some of what the versions before this one hold, and tells whether to call again.
absl::StatusOr<bool> RemoveSomeScenes(Database& database, int64_t session, int before);

}  // namespace temblor::server
