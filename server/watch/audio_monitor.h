#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/synthesis/renderer.h"
#include "server/watch/listener_registry.h"

namespace temblor::server {

// What a binaural watch keeps from one timeline to the next.
struct BinauralWatch {
  std::shared_ptr<const Hrtf> hrtf;
  std::shared_ptr<const ListenerRegistry::Entry> entry;
};

// A watcher's meters and headphones. Asked for neither, it renders nothing.
class AudioMonitor {
 public:
  // `listen` is a room or a group, "*" for all speakers, or empty. Without `binaural` it is folded
  // down to stereo.
  static absl::StatusOr<AudioMonitor> Create(
      const Scene& scene, bool levels, string_view listen,
      const std::optional<BinauralWatch>& binaural = std::nullopt);

  void Render(const TickSound& sound);

  // Both are of the ticks since the last call: each speaker's peak, and 16-bit stereo.
  std::vector<float> TakeLevels();
  std::string TakeAudio() { return std::exchange(audio_, {}); }

 private:
  bool levels_ = false;
  std::optional<Renderer> headphones_;
  std::shared_ptr<const ListenerRegistry::Entry> entry_;  // Only if they are binaural.
  std::optional<Renderer> meters_;  // Unless the headphones have all the speakers, in order.
  std::vector<float> frames_;
  std::string audio_;
};

}  // namespace temblor::server
