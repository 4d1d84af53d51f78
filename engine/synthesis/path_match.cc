#include "engine/synthesis/path_match.h"

#include <algorithm>
#include <functional>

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

std::vector<std::string> RoomsOnlyIn(const std::vector<FeedName>& these,
                                     const std::vector<FeedName>& those) {
  std::vector<std::string> rooms;
  for (const auto& [room, output] : these) {
    if (std::ranges::count(those, room, &FeedName::first) + std::ranges::count(rooms, room) == 0)
      rooms.push_back(room);
  }
  return rooms;
}

}  // namespace

std::vector<FeedName> FeedNames(const Scene& scene, std::span<const Feed> feeds) {
  std::vector<FeedName> names;
  for (const Feed& feed : feeds) {
    const RoomSpec& room = scene.rooms[feed.room];
    names.emplace_back(FoldedName(room.name), feed.kind == Feed::Kind::kHarmonic
                                                  ? feed.index
                                                  : room.layout[feed.index].output);
  }
  return names;
}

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

PathMatch::Indices MatchChannels(const Scene& before, const Scene& scene, const Channels& channels,
                                 std::vector<FeedName>& slots) {
  if (channels.mixed_down()) return InOrder(channels.count());
  const std::vector<FeedName> names = FeedNames(scene, FeedsOf(scene, channels));
  std::vector<std::string> come = RoomsOnlyIn(names, slots);
  std::vector<std::string> gone = RoomsOnlyIn(slots, names);
  const auto was_there = [&](const std::string& room) {
    return FindNamed("room", room, before.rooms).ok();
  };
  std::erase_if(come, was_there);
  std::erase_if(gone, std::not_fn(was_there));
  for (auto& [room, output] : slots) {
    const size_t place = std::ranges::find(gone, room) - gone.begin();
    if (place < std::min(come.size(), gone.size())) room = come[place];
  }
  return FindEach(names, slots);
}

PathMatch::Indices InOrder(int count) {
  PathMatch::Indices indices;
  for (int index = 0; index < count; ++index) indices.emplace_back(index);
  return indices;
}

}  // namespace temblor
