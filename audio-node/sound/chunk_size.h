#pragma once

#include <cmath>
#include <cstdint>

#include "audio-node/time/seconds.h"
#include "engine/core/time.h"

namespace temblor::node {

// A device's sound is made in chunks of this length.
inline constexpr Ticks kChunk{2};

inline int64_t FramesIn(Seconds span, int rate) { return std::llround(span.count() * rate); }

}  // namespace temblor::node
