#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <vector>

#include "engine/scene/scene.h"
#include "server/log/wall_times.h"

namespace temblor::server {

class Database;

// Reads a session log, which a server may be writing meanwhile. No read stays open between calls,
// so a reader may be kept for ever. One thread at a time may use a reader and its copies.
//
// A missing file or session is NotFound, and damage is DataLoss.
class LogReader {
 public:
  static absl::StatusOr<LogReader> Open(const std::filesystem::path& file);

  // The earliest first.
  absl::StatusOr<std::vector<SessionInfo>> Sessions() const;
  absl::StatusOr<SessionInfo> Session(int64_t id) const;
  // The last session that was played into this file, rather than imported.
  absl::StatusOr<SessionInfo> LastPlayed() const;

  // Of the session's scene, in order, from the one that plays at its first tick.
  absl::StatusOr<std::vector<SceneVersion>> Versions(int64_t session) const;
  // The number of the one that plays at this tick.
  absl::StatusOr<int> VersionAt(int64_t session, Tick tick) const;

  // These two are of the sessions that were played into this file from a scene of this name. The
  // first gives each version with its session, the latest first, and the second the assets' names.
  absl::StatusOr<std::vector<std::pair<int64_t, SceneVersion>>> VersionsOfScene(
      const std::string& name, int limit) const;
  absl::StatusOr<std::vector<std::string>> FilesOfScene(const std::string& name) const;
  absl::StatusOr<Asset> FileOfScene(const std::string& name, const std::string& asset) const;

  // Without a `version`, these give the last.
  // This one lists the files, which is enough to compare it with another, and need not have their
  // contents.
  absl::StatusOr<SceneSource> Source(int64_t session, std::optional<int> version = {}) const;
  // With the contents, which all scenes in this process share.
  absl::StatusOr<SceneSource> SourceWithFiles(int64_t session,
                                              std::optional<int> version = {}) const;
  absl::StatusOr<std::shared_ptr<const Scene>> SceneOf(int64_t session,
                                                       std::optional<int> version = {}) const;
  absl::StatusOr<WallTimes> Times(int64_t session) const;

  // In order. It gives more than `limit` only to finish a tick.
  absl::StatusOr<std::vector<LoggedEvent>> Events(int64_t session, TickSpan span, int limit) const;
  // All of them, some at a time. No read is open while `take` runs.
  using EventTaker = std::function<absl::Status(const std::vector<LoggedEvent>&)>;
  absl::Status EachEvent(int64_t session, TickSpan span, const EventTaker& take) const;

  Database& database() const { return *database_; }

 private:
  explicit LogReader(std::shared_ptr<Database> database) : database_(std::move(database)) {}

  absl::StatusOr<std::vector<SessionInfo>> SessionsWhere(
      string_view condition, std::optional<int64_t> id = std::nullopt) const;

  std::shared_ptr<Database> database_;
};

// FailedPrecondition for a session of a later engine revision.
absl::Status CheckRevision(const SessionInfo& session);

}  // namespace temblor::server
