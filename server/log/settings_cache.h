#pragma once

#include <deque>
#include <map>
#include <mutex>
#include <set>

#include "server/log/records.h"

namespace temblor::server {

class Database;

// The little of the log that a server asks about while it plays. It is held in memory, so that
// asking never waits for the disk, and so that it outlives a damaged file. Any thread may call any
// method.
class SettingsCache {
 public:
  using Key = std::pair<std::string, std::string>;             // Kind and name.
  using Settings = std::map<Key, std::optional<std::string>>;  // Nothing, for one forgotten.

  // Adds what a newly opened file holds. What was kept in this run wins, and is to be written to
  // it.
  absl::Status Load(Database& database);

  void AddEvent(const std::string& id);
  bool HasEvent(const std::string& id) const;

  void Keep(const Key& key, std::optional<std::string> value);
  KeptValues Kept(const std::string& kind) const;

  // The settings that the file lacks: to be written, and then marked as saved.
  Settings Unsaved() const;
  static absl::Status Write(Database& database, const Settings& settings);
  void MarkSaved(const Settings& settings);

 private:
  mutable std::mutex mutex_;
  std::set<std::string> events_;
  std::deque<std::string> event_order_;
  Settings settings_;
  Settings unsaved_;
};

}  // namespace temblor::server
