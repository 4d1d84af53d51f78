#include "engine/synthesis/feeds.h"

#include <algorithm>
#include <set>

namespace temblor {

std::vector<Feed> FeedsOf(const Scene& scene, const Channels& channels) {
  std::vector<Feed> feeds;
  std::set<int> rooms;
  for (const int speaker : channels.speakers) {
    const SpeakerLocation location = Locate(scene, speaker);
    if (!channels.ambisonic_order) {
      const Speaker& spec = scene.rooms[location.room].layout[location.index];
      const Feed::Kind unpanned = spec.subwoofer() ? Feed::Kind::kSubwoofer : Feed::Kind::kSilent;
      feeds.push_back(
          {spec.panned() ? Feed::Kind::kPanned : unpanned, location.room, location.index});
    } else if (rooms.insert(location.room).second) {
      for (int channel = 0; channel < channels.count(); ++channel)
        feeds.push_back({Feed::Kind::kHarmonic, location.room, channel});
    }
  }
  return feeds;
}

BusPlan PlanBus(const Scene& scene, const InstrumentSpec& instrument, std::span<const Feed> feeds) {
  BusPlan bus;
  std::vector<int> dense;
  for (int index = 0; index < std::ssize(feeds); ++index) {
    const Feed& feed = feeds[index];
    if (feed.kind == Feed::Kind::kSilent || std::ranges::count(instrument.rooms, feed.room) == 0)
      continue;
    const bool vbap = feed.kind == Feed::Kind::kPanned && scene.rooms[feed.room].vbap != nullptr;
    (vbap ? bus.feeds : dense).push_back(index);
    bus.has_send = bus.has_send || HasSurroundReverb(scene, feed);
  }
  std::ranges::sort(bus.feeds, {},
                    [&](int index) { return std::pair(feeds[index].room, feeds[index].index); });
  bus.vbap_speakers = static_cast<int>(bus.feeds.size());
  bus.feeds.insert(bus.feeds.end(), dense.begin(), dense.end());
  return bus;
}

}  // namespace temblor
