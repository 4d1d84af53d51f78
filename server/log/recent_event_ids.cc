#include "server/log/recent_event_ids.h"

#include "server/log/database.h"

namespace temblor::server {
namespace {

constexpr size_t kMaxEventIds = 4096;

}  // namespace

absl::Status RecentEventIds::Load(Database& database) {
  return database.Each(
      "SELECT event_id FROM (SELECT session, tick, event_id FROM inputs INDEXED BY sensor_events"
      " WHERE event_id IS NOT NULL ORDER BY session DESC, tick DESC LIMIT ?)"
      " ORDER BY session, tick",
      {kMaxEventIds}, [&](const SqlRow& row) { Add(row.Text(0)); });
}

void RecentEventIds::Add(const std::string& id) {
  const std::lock_guard lock(mutex_);
  if (!ids_.insert(id).second) return;
  oldest_first_.push_back(id);
  if (oldest_first_.size() <= kMaxEventIds) return;
  ids_.erase(oldest_first_.front());
  oldest_first_.pop_front();
}

bool RecentEventIds::Contains(const std::string& id) const {
  const std::lock_guard lock(mutex_);
  return ids_.contains(id);
}

}  // namespace temblor::server
