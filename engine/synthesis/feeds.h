#pragma once

#include <span>
#include <vector>

#include "engine/synthesis/channels.h"

namespace temblor {

// One of the signals into which voices are mixed: a speaker's, or a room's Ambisonic channel.
struct Feed {
  enum class Kind { kPanned, kSubwoofer, kSilent, kHarmonic };

  Kind kind;
  int room;
  int index;  // In the room's layout, or the Ambisonic channel.
};

std::vector<Feed> FeedsOf(const Scene& scene, const Channels& channels);

// In a mix-down, a voice adds up in phase from all the speakers that it reaches. So under VBAP and
// DBAP it is lowered by the sum of its gains over this, which is the most that three can have, to
// the power of the coherence. That leaves it up to 5 dB above a voice in one speaker.
inline constexpr float kTriangleSum = 1.7320508F;

// A head sets the speakers partly out of phase, except in the bass.
inline float CoherenceOf(const Channels& channels) {
  if (channels.hrtf != nullptr) return 0.8F;
  return channels.fold_to ? 1 : 0;
}

// What an instrument's bus holds.
struct BusPlan {
  // Indices of feeds. The first are speakers under VBAP, in the scene's order.
  std::vector<int> feeds;
  int vbap_speakers = 0;
  // Then, while Sound::feeds_reverb, the sum of all voices follows them.
  bool has_send = false;
};

BusPlan PlanBus(const Scene& scene, const InstrumentSpec& instrument, std::span<const Feed> feeds);

inline bool HasSurroundReverb(const Scene& scene, const Feed& feed) {
  return feed.kind == Feed::Kind::kHarmonic ||
         scene.rooms[feed.room].reverb == RoomSpec::Reverb::kSurround;
}

}  // namespace temblor
