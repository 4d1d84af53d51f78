#include "server/log/settings_cache.h"

#include "server/log/database.h"

namespace temblor::server {
namespace {

constexpr size_t kRememberedEvents = 4096;

}  // namespace

absl::Status SettingsCache::Load(Database& database) {
  RETURN_IF_ERROR(database.Each(
      "SELECT event_id FROM (SELECT session, tick, event_id FROM inputs INDEXED BY sensor_events"
      " WHERE event_id IS NOT NULL ORDER BY session DESC, tick DESC LIMIT ?) ORDER BY session, "
      "tick",
      {kRememberedEvents}, [&](const SqlRow& row) { AddEvent(row.Text(0)); }));
  Settings stored;
  RETURN_IF_ERROR(
      database.Each("SELECT kind, name, value FROM settings", {}, [&](const SqlRow& row) {
        stored[{row.Text(0), row.Text(1)}] = row.Text(2);
      }));
  const std::lock_guard lock(mutex_);
  unsaved_ = settings_;
  settings_.merge(stored);
  return absl::OkStatus();
}

void SettingsCache::AddEvent(const std::string& id) {
  const std::lock_guard lock(mutex_);
  if (!events_.insert(id).second) return;
  event_order_.push_back(id);
  if (event_order_.size() <= kRememberedEvents) return;
  events_.erase(event_order_.front());
  event_order_.pop_front();
}

bool SettingsCache::HasEvent(const std::string& id) const {
  const std::lock_guard lock(mutex_);
  return events_.contains(id);
}

void SettingsCache::Keep(const Key& key, std::optional<std::string> value) {
  const std::lock_guard lock(mutex_);
  unsaved_[key] = value;
  settings_[key] = std::move(value);
}

KeptValues SettingsCache::Kept(const std::string& kind) const {
  const std::lock_guard lock(mutex_);
  KeptValues values;
  for (const auto& [key, value] : settings_) {
    if (key.first == kind && value) values[key.second] = *value;
  }
  return values;
}

SettingsCache::Settings SettingsCache::Unsaved() const {
  const std::lock_guard lock(mutex_);
  return unsaved_;
}

absl::Status SettingsCache::Write(Database& database, const Settings& settings) {
  for (const auto& [key, value] : settings) {
    const auto& [kind, name] = key;
    RETURN_IF_ERROR(
        value ? database.Run("REPLACE INTO settings VALUES (?, ?, ?)", {kind, name, Blob{*value}})
              : database.Run("DELETE FROM settings WHERE kind = ? AND name = ?", {kind, name}));
  }
  return absl::OkStatus();
}

void SettingsCache::MarkSaved(const Settings& settings) {
  const std::lock_guard lock(mutex_);
  for (const auto& [key, value] : settings) {
    if (unsaved_[key] == value) unsaved_.erase(key);
  }
}

}  // namespace temblor::server
