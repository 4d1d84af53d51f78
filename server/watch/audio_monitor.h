#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/synthesis/crossfading_renderer.h"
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
      const std::shared_ptr<const Scene>& scene, bool levels, string_view listen,
      const std::optional<BinauralWatch>& binaural = std::nullopt);

  // The tick that the replica has just computed. The sound goes on through an edit.
  void Render(const EngineReplica& replica);

  // Both are of the ticks since the last call: each speaker's peak, and 16-bit stereo.
  std::vector<float> TakeLevels();
  std::string TakeAudio() { return std::exchange(audio_, {}); }

 private:
  void ChooseMeters(const std::shared_ptr<const Scene>& scene);

  bool levels_ = false;
  std::shared_ptr<const Scene> scene_;
  Channels heard_;
  std::optional<CrossfadingRenderer> headphones_;
  std::shared_ptr<const ListenerRegistry::Entry> entry_;  // Only if they are binaural.
  // Unless the headphones have all the speakers, in order.
  std::optional<CrossfadingRenderer> meters_;
  std::string audio_;
};

}  // namespace temblor::server
