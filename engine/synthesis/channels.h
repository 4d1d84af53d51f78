#pragma once

#include <optional>
#include <vector>

#include "engine/scene/scene.h"

namespace temblor {

// What a renderer's channels carry.
struct Channels {
  std::vector<int> speakers;   // Indices among all of the scene's. One channel each, unless folded.
  std::optional<int> fold_to;  // Mixes them down to this many channels, by their angles.

  int count() const { return fold_to.value_or(static_cast<int>(speakers.size())); }
};

// The speakers of a group or a room, or of several in turn, as in "hall,court". All of the scene's
// if `names` is empty.
absl::StatusOr<Channels> ChannelsOf(const Scene& scene, string_view names);

struct SpeakerLocation {
  int room = 0;
  int index = 0;                // Within the room, from 0.
  std::optional<double> angle;  // In turns. A subwoofer has none.
};

SpeakerLocation Locate(const Scene& scene, int speaker);

// The indices in `speakers` of those that stand in the instrument's rooms.
std::vector<int> ChannelsHearing(const Scene& scene, const InstrumentSpec& instrument,
                                 std::span<const int> speakers);

}  // namespace temblor
