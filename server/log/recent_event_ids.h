#pragma once

#include <deque>
#include <mutex>
#include <set>
#include <string>

#include "engine/core/status.h"

namespace temblor::server {

class Database;

// The ids of the last few thousand sensor events recorded, in this run or before, by which one that
// is sent twice is known. Any thread may call any method.
class RecentEventIds {
 public:
  // Adds those of a newly opened file.
  absl::Status Load(Database& database);
  void Add(const std::string& id);
  bool Contains(const std::string& id) const;

 private:
  mutable std::mutex mutex_;
  std::set<std::string> ids_;
  std::deque<std::string> oldest_first_;
};

}  // namespace temblor::server
