#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/synthesis/feeds.h"

namespace temblor {

// Where each piece of a renderer's signal path was before the scene was edited. Instruments go by
// their names, and speakers by their room and output.
struct PathMatch {
  using Indices = std::vector<std::optional<int>>;  // Nothing for what is new.

  struct Bus {
    std::optional<int> instrument;
    Indices signals;   // In the order of its BusPlan's feeds.
    int old_send = 0;  // The place of the reverb's input in the old bus.
  };

  std::vector<Bus> buses;  // By instrument.
  Indices feeds;
};

PathMatch MatchPaths(const Scene& before, const Channels& old_channels, const Scene& after,
                     const Channels& channels);

// Its room, and its output or Ambisonic channel.
using FeedName = std::pair<std::string, int>;
std::vector<FeedName> FeedNames(const Scene& scene, std::span<const Feed> feeds);

// Where among `slots` each of the channels belongs. A room that is new since `before` stands for
// one that has gone since, as after a change of name, and the slots take that name.
PathMatch::Indices MatchChannels(const Scene& before, const Scene& scene, const Channels& channels,
                                 std::vector<FeedName>& slots);
// The match in which each keeps its place.
PathMatch::Indices InOrder(int count);

}  // namespace temblor
