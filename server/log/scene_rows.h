// A session's scene in the log.
#pragma once

#include "engine/scene/scene.h"
#include "server/log/database.h"

namespace temblor::server {

// Only lists the large files, which are stored afterwards; see server/log/file_rows.h.
absl::Status WriteScene(Database& database, int64_t session, const SceneSource& source);
// Only lists the files.
absl::StatusOr<SceneSource> ReadScene(Database& database, int64_t session);
// Leaves the assets that other sessions use.
absl::Status RemoveScene(Database& database, int64_t session);

}  // namespace temblor::server
