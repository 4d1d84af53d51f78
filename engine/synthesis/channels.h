#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/binaural/binaural.h"
#include "engine/scene/scene.h"
#include "engine/synthesis/ambisonics.h"

namespace temblor {

// What a renderer's channels carry: a speaker each, unless one of the three mix-downs is chosen.
struct Channels {
  std::vector<int> speakers;   // Indices among all of the scene's.
  std::optional<int> fold_to;  // This many channels, by the speakers' directions.
  // Two ears among the speakers.
  std::shared_ptr<const Hrtf> hrtf;
  Listener listener;
  // AmbiX of the voices in the speakers' rooms, whatever those rooms' layouts.
  std::optional<int> ambisonic_order;
  std::string names;  // By which the speakers were chosen.

  bool mixed_down() const { return fold_to || hrtf != nullptr || ambisonic_order; }
  int count() const {
    if (hrtf != nullptr) return 2;
    if (ambisonic_order) return AmbisonicChannels(*ambisonic_order);
    return fold_to.value_or(static_cast<int>(speakers.size()));
  }
};

// The speakers of a group or a room, or of several in turn, as in "hall,court". All of the scene's
// if `names` is empty.
absl::StatusOr<Channels> ChannelsOf(const Scene& scene, string_view names);

// The speakers of the same names in an edited scene, mixed down as before.
absl::StatusOr<Channels> ChannelsAfterEdit(const Scene& scene, Channels before);

struct SpeakerLocation {
  int room = 0;
  int index = 0;   // In the room's layout.
  int output = 1;  // Its number in the room's controls.
};

SpeakerLocation Locate(const Scene& scene, int speaker);

// The device's output for each channel, from 0. A whole room keeps its own numbers, gaps and all,
// counted on from the room before. A part of a room has the next outputs in turn.
std::vector<int> UsualOutputs(const Scene& scene, const Channels& channels);

}  // namespace temblor
