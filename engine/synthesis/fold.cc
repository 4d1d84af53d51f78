#include "engine/synthesis/fold.h"

#include <algorithm>
#include <cmath>

#include "engine/math/portable.h"
#include "engine/synthesis/channels.h"

namespace temblor {
namespace {

// The share of a speaker's power that goes to one channel.
double ShareOf(double angle, int channel, int channels) {
  if (channels == 1) return 1;
  if (channels == 2) return (1 + (channel == 0 ? -1 : 1) * portable::SinPi(2 * angle)) / 2;
  const double apart = angle * channels - channel;
  return std::max(0.0, 1 - std::abs(apart - channels * std::floor(apart / channels + 0.5)));
}

}  // namespace

Fold::Fold(const Scene& scene, std::span<const int> speakers, int channels) {
  std::vector<SpeakerLocation> locations;
  std::vector<int> ring_sizes(scene.rooms.size());
  for (const int speaker : speakers) {
    const SpeakerLocation& location = locations.emplace_back(Locate(scene, speaker));
    ring_sizes[location.room] += location.angle ? 1 : 0;
  }
  for (size_t i = 0; i < locations.size(); ++i) {
    const int ring = ring_sizes[locations[i].room];
    if (!locations[i].angle && ring > 0) continue;
    // A voice is in phase in every speaker, so they add up to more than their powers.
    const double crowding = std::max(1.0, 1.0 * ring / channels);
    for (int channel = 0; channel < channels; ++channel) {
      const double share = ShareOf(locations[i].angle.value_or(0), channel, channels);
      if (share > 0)
        sends_.push_back(
            {static_cast<int>(i), channel, static_cast<float>(std::sqrt(share / crowding))});
    }
  }
}

void Fold::Process(const FrameBlock& speakers, FrameBlock& channels) const {
  for (int t = 0; t < kFramesPerTick; ++t)
    std::fill_n(channels.frame(t), channels.channels(), 0.0F);
  for (const Send& send : sends_) {
    for (int t = 0; t < kFramesPerTick; ++t)
      channels.frame(t)[send.channel] += send.gain * speakers.frame(t)[send.speaker];
  }
}

}  // namespace temblor
