#include "server/watch/audio_monitor.h"

#include <algorithm>
#include <cmath>

namespace temblor::server {

namespace {

// The other laws lower a wide voice in a mix-down, which would show in the meters.
bool ServeAsMeters(const Scene& scene, const Channels& headphones) {
  const auto is_ring = [](const RoomSpec& room) {
    return room.panning == RoomSpec::Panning::kRing;
  };
  const absl::StatusOr<Channels> heard = ChannelsAfterEdit(scene, headphones);
  return heard.ok() && std::ranges::is_sorted(heard->speakers) &&
         std::ssize(heard->speakers) == scene.speakers() &&
         std::ranges::all_of(scene.rooms, is_ring);
}

}  // namespace

absl::StatusOr<AudioMonitor> AudioMonitor::Create(const std::shared_ptr<const Scene>& scene,
                                                  bool levels, string_view listen,
                                                  const std::optional<BinauralWatch>& binaural) {
  AudioMonitor monitor;
  monitor.levels_ = levels;
  if (!listen.empty()) {
    ASSIGN_OR_RETURN(monitor.heard_, ChannelsOf(*scene, listen == "*" ? "" : listen));
    if (binaural) {
      monitor.heard_.hrtf = binaural->hrtf;
      monitor.heard_.listener = binaural->entry->listener();
      monitor.entry_ = binaural->entry;
    } else {
      monitor.heard_.fold_to = 2;
    }
    monitor.headphones_.emplace(scene, monitor.heard_);
  }
  monitor.ChooseMeters(scene);
  return monitor;
}

void AudioMonitor::ChooseMeters(const std::shared_ptr<const Scene>& scene) {
  scene_ = scene;
  if (levels_ && !meters_ && !(headphones_ && ServeAsMeters(*scene, heard_)))
    meters_.emplace(scene, *ChannelsOf(*scene, ""));
}

void AudioMonitor::Render(const EngineReplica& replica) {
  if (replica.engine().shared_scene() != scene_) ChooseMeters(replica.engine().shared_scene());
  if (meters_) meters_->Render(replica);
  if (!headphones_) return;
  if (entry_) headphones_->renderer().MoveListener(entry_->listener());
  for (const float sample : headphones_->Render(replica)) {
    const auto word = static_cast<uint16_t>(std::lrint(sample * INT16_MAX));
    audio_.push_back(static_cast<char>(word & 0xff));
    audio_.push_back(static_cast<char>(word >> 8));
  }
}

std::vector<float> AudioMonitor::TakeLevels() {
  if (!levels_) return {};
  return (meters_ ? meters_ : headphones_)->renderer().TakePeaks();
}

}  // namespace temblor::server
