// A session's scene in the log.
#pragma once

#include "engine/scene/scene.h"
#include "server/log/database.h"

namespace temblor::server {

absl::Status WriteScene(Database& database, int64_t session, const SceneSource& source);
absl::StatusOr<SceneSource> ReadScene(Database& database, int64_t session);
// Leaves the assets that other sessions use.
absl::Status RemoveScene(Database& database, int64_t session);

}  // namespace temblor::server
