#pragma once

#include <map>
#include <mutex>

#include "server/log/records.h"

namespace temblor::server {

class Database;

// The log's `settings` table, held in memory so that asking never waits for the disk, and so that
// it outlives a damaged file. Any thread may call any method.
class SettingsCache {
 public:
  using Key = std::pair<std::string, std::string>;             // Kind and name.
  using Settings = std::map<Key, std::optional<std::string>>;  // Nothing, for one forgotten.

  // Adds what a newly opened file holds. What was kept in this run wins, and counts as unsaved.
  absl::Status Load(Database& database);

  // Keeps any bytes across restarts, such as ("trim", a node's name, "2.5"), or forgets them. They
  // reach the disk with the next commit.
  void Keep(const std::string& kind, const std::string& name, std::optional<std::string> value);
  KeptValues Kept(const std::string& kind) const;

  // The settings that the file lacks: to be written, and then marked as saved.
  Settings Unsaved() const;
  static absl::Status Write(Database& database, const Settings& settings);
  void MarkSaved(const Settings& settings);

 private:
  mutable std::mutex mutex_;
  Settings settings_;
  Settings unsaved_;
};

}  // namespace temblor::server
