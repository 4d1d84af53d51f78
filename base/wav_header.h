// libsndfile's own headers will not do. Its RF64 calls any eight channels 7.1, its float WAV lacks
// a field that sox expects, and it goes back to finish them, which a stream cannot.
#pragma once

#include <cstdint>
#include <string>

#include "base/sound_format.h"

namespace temblor {

// The most that 32-bit sizes can describe, with room for a header.
inline constexpr int64_t kMaxRiffDataBytes = UINT32_MAX - 1024;

// All that precedes the samples of a Broadcast WAV file that holds `frames`, or of an RF64 file if
// they are too many. Up to `format.length`, its size does not depend on `frames`. It gives the
// channels no positions, since a ring is none of the layouts that a channel mask can name.
std::string WavHeader(const SoundFileFormat& format, Frames frames, bool always_rf64 = false);

}  // namespace temblor
