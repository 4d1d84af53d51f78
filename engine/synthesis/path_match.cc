#include "engine/synthesis/path_match.h"

#include <algorithm>
#include <tuple>

#include "engine/core/names.h"

namespace temblor {
namespace {

template <typename Key>
PathMatch::Indices FindEach(const std::vector<Key>& keys, const std::vector<Key>& among) {
  PathMatch::Indices indices;
  for (const Key& key : keys) {
    const auto found = std::ranges::find(among, key);
    indices.push_back(found != among.end() ? std::optional<int>(found - among.begin())
                                           : std::nullopt);
  }
  return indices;
}

// Their room, and their output or Ambisonic channel.
std::vector<std::pair<std::string, int>> FeedNames(const Scene& scene,
                                                   std::span<const Feed> feeds) {
  std::vector<std::pair<std::string, int>> names;
  for (const Feed& feed : feeds) {
    const RoomSpec& room = scene.rooms[feed.room];
    names.emplace_back(FoldedName(room.name), feed.kind == Feed::Kind::kHarmonic
                                                  ? feed.index
                                                  : room.layout[feed.index].output);
  }
  return names;
}

}  // namespace

PathMatch MatchPaths(const Scene& before, const Channels& old_channels, const Scene& after,
                     const Channels& channels) {
  const std::vector<Feed> old_feeds = FeedsOf(before, old_channels);
  const std::vector<Feed> feeds = FeedsOf(after, channels);
  PathMatch match{.feeds = FindEach(FeedNames(after, feeds), FeedNames(before, old_feeds))};
  for (const InstrumentSpec& instrument : after.instruments) {
    PathMatch::Bus& bus = match.buses.emplace_back();
    std::vector<int> old_bus;
    if (const auto known = FindNamed("instrument", instrument.name, before.instruments);
        known.ok()) {
      bus.instrument = *known;
      old_bus = PlanBus(before, before.instruments[*known], old_feeds).feeds;
    }
    std::vector<int> as_before = PlanBus(after, instrument, feeds).feeds;
    for (int& feed : as_before) feed = match.feeds[feed].value_or(-1);
    bus.signals = FindEach(as_before, old_bus);
    bus.old_send = static_cast<int>(old_bus.size());
  }
  return match;
}

PathMatch::Indices MatchChannels(const Scene& before, const Channels& old_channels,
                                 const Scene& after, const Channels& channels) {
  if (old_channels.count() != channels.count()) {
    return FindEach(FeedNames(after, FeedsOf(after, channels)),
                    FeedNames(before, FeedsOf(before, old_channels)));
  }
  PathMatch::Indices same;
  for (int channel = 0; channel < channels.count(); ++channel) same.emplace_back(channel);
  return same;
}

}  // namespace temblor
