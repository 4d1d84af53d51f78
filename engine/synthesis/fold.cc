#include "engine/synthesis/fold.h"

#include <algorithm>
#include <cmath>

#include "engine/math/portable.h"

namespace temblor {
namespace {

// The share of the power of a speaker on the horizon that goes to one channel.
double ShareOf(double angle, int channel, int channels) {
  if (channels == 1) return 1;
  if (channels == 2) return (1 + (channel == 0 ? -1 : 1) * portable::SinPi(2 * angle)) / 2;
  const double apart = angle * channels - channel;
  return std::max(0.0, 1 - std::abs(apart - channels * std::floor(apart / channels + 0.5)));
}

// A speaker overhead is in all channels alike.
double ShareOf(const RoomSpec& room, const Feed& feed, int channel, int channels) {
  if (feed.kind != Feed::Kind::kPanned) return ShareOf(0, channel, channels);
  const double z = Unit(room.layout[feed.index].position).z;
  const double flat = std::sqrt(std::max(0.0, 1 - z * z));
  return flat * ShareOf(room.angles[feed.index], channel, channels) + (1 - flat) / channels;
}

int PannedIn(int room, std::span<const Feed> feeds) {
  return static_cast<int>(std::ranges::count_if(feeds, [&](const Feed& feed) {
    return feed.room == room && feed.kind == Feed::Kind::kPanned;
  }));
}

}  // namespace

std::vector<int> FeedsToMixDown(std::span<const Feed> feeds) {
  std::vector<int> taken;
  for (int index = 0; index < std::ssize(feeds); ++index) {
    if (feeds[index].kind == Feed::Kind::kPanned || PannedIn(feeds[index].room, feeds) == 0)
      taken.push_back(index);
  }
  return taken;
}

double CrowdingOf(const Scene& scene, std::span<const Feed> feeds, int room, int channels) {
  constexpr int kCornersOfTriangle = 3;
  int reached = PannedIn(room, feeds);
  if (scene.rooms[room].panning != RoomSpec::Panning::kRing)
    reached = std::min(reached, kCornersOfTriangle);
  return std::max(1.0, 1.0 * reached / channels);
}

Fold::Fold(const Scene& scene, std::span<const Feed> feeds, int channels) {
  for (const int index : FeedsToMixDown(feeds)) {
    const Feed& feed = feeds[index];
    if (feed.kind == Feed::Kind::kHarmonic) {
      sends_.push_back({index, feed.index, 1});
      continue;
    }
    const RoomSpec& room = scene.rooms[feed.room];
    const double crowding = CrowdingOf(scene, feeds, feed.room, channels);
    for (int channel = 0; channel < channels; ++channel) {
      const double share = ShareOf(room, feed, channel, channels);
      if (share > 0)
        sends_.push_back({index, channel, static_cast<float>(std::sqrt(share / crowding))});
    }
  }
}

void Fold::Process(const FrameBlock& feeds, FrameBlock& channels) const {
  for (int t = 0; t < kFramesPerTick; ++t)
    std::fill_n(channels.frame(t), channels.channels(), 0.0F);
  for (const Send& send : sends_) {
    for (int t = 0; t < kFramesPerTick; ++t)
      channels.frame(t)[send.channel] += send.gain * feeds.frame(t)[send.feed];
  }
}

}  // namespace temblor
