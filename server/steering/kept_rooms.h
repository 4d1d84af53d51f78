#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/timeline/engine.h"
#include "server/log/settings_cache.h"

namespace temblor::server {

// A room's volume, mute and speaker trims belong to the building, so what is set by hand outlives
// sessions, under the room's name. Once a scene gives a value, or one speaker's, differently from
// the one in which it was set, the kept one no longer holds in the scene of that name. One thread
// at a time may use it.
class KeptRooms {
 public:
  // Takes over what is kept for the scene's rooms. Both must outlive this.
  KeptRooms(const Scene& scene, SettingsCache& settings);

  // Keeps what these inputs, which a person gave, do to rooms.
  void Note(std::span<const Input> inputs);

  // Inputs that bring an engine's rooms to what is kept, but for what a route, a cue or a fade
  // drives.
  std::vector<Input> InputsFor(const Engine& engine) const;

  // For each parameter that is kept, what it is and how to clear it.
  std::vector<std::string> Describe() const;

 private:
  void Load(PartSettings& room, int row, const std::string& bytes);
  void Store(const PartSettings& room, int row);

  const Scene& scene_;
  SettingsCache& settings_;
  std::vector<PartSettings> rooms_;  // As if no route wrote to them.
};

}  // namespace temblor::server
