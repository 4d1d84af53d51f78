#pragma once

#include <array>
#include <cstdint>

#include "engine/core/time.h"

namespace temblor::fracwave {

// Where a head is in its table, at each frame of a tick.
struct HeadTrack {
  // `head` and its `stride` for a frame are in turns of 2^32. `table_size` is at most 2^16.
  HeadTrack(uint32_t head, uint32_t stride, uint32_t table_size);

  // It is `fraction` of the way from one entry to the next.
  std::array<uint32_t, kFramesPerTick> before;
  std::array<uint32_t, kFramesPerTick> after;
  std::array<float, kFramesPerTick> fraction;
  std::array<uint32_t, kFramesPerTick> nearest;  // The rounding in Manzolli's Table 1.
};

}  // namespace temblor::fracwave
