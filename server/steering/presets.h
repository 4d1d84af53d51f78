#pragma once

#include <string>
#include <vector>

#include "engine/scene/scene.h"
#include "server/log/settings_cache.h"

namespace temblor::server {

inline constexpr size_t kMaxSavedPresets = 256;  // For each scene.

// A scene's own presets, and those saved in the log under the scene's name. Names match in any
// letter case. One thread at a time may change those of one log.
class Presets {
 public:
  struct Entry {
    std::string name;
    bool from_scene = false;
  };

  // Both must outlive this.
  Presets(const Scene& scene, SettingsCache& settings);

  std::vector<Entry> List() const;

  struct Recalled {
    std::vector<Input> inputs;  // They fit the scene.
    bool from_scene = false;    // If not, they are for ChangesForPreset.
    std::vector<std::string> notes;
  };
  absl::StatusOr<Recalled> Load(string_view name) const;

  // These two leave it to the caller to wait for the log.
  absl::Status Save(const std::string& name, const std::vector<Input>& inputs);
  absl::Status Delete(string_view name);

 private:
  absl::StatusOr<Entry> Find(string_view name) const;

  const Scene& scene_;
  SettingsCache& settings_;
  const std::string kind_;
};

}  // namespace temblor::server
