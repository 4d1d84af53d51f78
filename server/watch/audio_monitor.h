#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/synthesis/renderer.h"

namespace temblor::server {

// A watcher's meters and headphones. Asked for neither, it renders nothing.
class AudioMonitor {
 public:
  // `listen` is a room or a group, "*" for all speakers, or empty.
  static absl::StatusOr<AudioMonitor> Create(const Scene& scene, bool levels, string_view listen);

  void Render(const TickSound& sound);

  // Both are of the ticks since the last call: each speaker's peak, and 16-bit stereo.
  std::vector<float> TakeLevels();
  std::string TakeAudio() { return std::exchange(audio_, {}); }

 private:
  bool levels_ = false;
  std::optional<Renderer> headphones_;
  std::optional<Renderer> meters_;  // Only if the headphones leave out some speakers.
  std::vector<float> frames_;
  std::string audio_;
};

}  // namespace temblor::server
