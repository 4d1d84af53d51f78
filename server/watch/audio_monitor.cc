#include "server/watch/audio_monitor.h"

#include <algorithm>
#include <cmath>

namespace temblor::server {

absl::StatusOr<AudioMonitor> AudioMonitor::Create(const Scene& scene, bool levels,
                                                  string_view listen,
                                                  const std::optional<BinauralWatch>& binaural) {
  AudioMonitor monitor;
  monitor.levels_ = levels;
  if (!listen.empty()) {
    ASSIGN_OR_RETURN(Channels heard, ChannelsOf(scene, listen == "*" ? "" : listen));
    if (binaural) {
      heard.hrtf = binaural->hrtf;
      heard.listener = binaural->entry->listener();
      monitor.entry_ = binaural->entry;
    } else {
      heard.fold_to = 2;
    }
    monitor.headphones_.emplace(scene, heard);
    const bool in_order = std::ranges::is_sorted(heard.speakers);
    // The other laws lower a wide voice in a mix-down, which would show in the meters.
    const auto is_ring = [](const RoomSpec& room) {
      return room.panning == RoomSpec::Panning::kRing;
    };
    if (in_order && std::ranges::all_of(scene.rooms, is_ring) &&
        std::ssize(heard.speakers) == scene.speakers())
      return monitor;
  }
  if (levels) {
    ASSIGN_OR_RETURN(const Channels all, ChannelsOf(scene, ""));
    monitor.meters_.emplace(scene, all);
  }
  return monitor;
}

void AudioMonitor::Render(const TickSound& sound) {
  const auto render = [&](Renderer& renderer) {
    frames_.resize(kFramesPerTick * renderer.channels());
    renderer.Render(sound, frames_);
  };
  if (meters_) render(*meters_);
  if (!headphones_) return;
  if (entry_) headphones_->MoveListener(entry_->listener());
  render(*headphones_);
  for (const float sample : frames_) {
    const auto word = static_cast<uint16_t>(std::lrint(sample * INT16_MAX));
    audio_.push_back(static_cast<char>(word & 0xff));
    audio_.push_back(static_cast<char>(word >> 8));
  }
}

std::vector<float> AudioMonitor::TakeLevels() {
  if (!levels_) return {};
  return (meters_ ? meters_ : headphones_)->TakePeaks();
}

}  // namespace temblor::server
