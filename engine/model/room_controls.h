#pragma once

#include <optional>
#include <vector>

#include "engine/model/model.h"
#include "engine/room/layout.h"

namespace temblor {

inline constexpr int kMaxSpeakerDelayMs = 300;
inline constexpr Ticks kIdentifyEach{1000};

// How a room's speakers are to play one tick.
struct RoomSound {
  struct Speaker {
    float gain = 1;  // With the room's volume, mute and opening.
    int delay_frames = 0;
  };
  // A burst of noise in place of the piece, to check the wiring.
  struct Burst {
    int speaker = 0;  // Its output, from 0.
    Ticks elapsed{0};
  };

  float gain = 1;                 // The room's volume, mute and opening alone.
  std::vector<Speaker> speakers;  // By output, from 0.
  std::optional<Burst> burst;
};

// A room's controls, which are a model like any other so that they are set, routed,
// logged and replayed like any other.
//
// Parameters: volume_db, mute, speaker_gain_db[N], speaker_delay_ms[N], open, fade_s.
// Actions: identify (each speaker in turn), identify_speaker[N], skip_fade.
// Output: identifying (the number of the speaker that sounds, or 0).
const ModelInfo& RoomControlsInfo();

// Completes a copy of that, and its values, for a room whose speakers are on these rising outputs.
void FitRoomControls(const std::vector<int>& outputs, ModelInfo& info, Parameters& parameters);

// `controls` must be a model that such a copy created.
void DescribeRoom(const Model& controls, RoomSound& sound);

}  // namespace temblor
