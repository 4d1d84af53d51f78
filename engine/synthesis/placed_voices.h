#pragma once

#include <vector>

#include "engine/model/sound.h"
#include "engine/scene/scene.h"

namespace temblor {

// A voice where a picture of the room shows it.
struct PlacedVoice {
  int index = 0;    // The same from tick to tick. Sines have the even ones.
  float level = 0;  // Its amplitude, with the instrument's gain.
  Point position;
  float spread = 0;  // In degrees.
};

// The loudest of an instrument's voices, in the order of their indices.
std::vector<PlacedVoice> LoudestVoices(const Sound& sound, const RoomSpec& room, size_t most);

}  // namespace temblor
