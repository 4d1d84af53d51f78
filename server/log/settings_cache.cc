#include "server/log/settings_cache.h"

#include "server/log/database.h"

namespace temblor::server {

absl::Status SettingsCache::Load(Database& database) {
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

void SettingsCache::Keep(const std::string& kind, const std::string& name,
                         std::optional<std::string> value) {
  const Key key{kind, name};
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
