#pragma once

#include "engine/synthesis/frame_block.h"

namespace temblor {

// No wave between samples is higher than this many times the samples around it.
inline constexpr float kMostOvershoot = 2.5F;

// The largest magnitude of one channel's wave, between its samples too, at eight times the rate.
// It takes the 48 frames that end 12 before the end of `now`, since it needs those after them.
float TruePeak(const FrameBlock& before, const FrameBlock& now, int channel);

}  // namespace temblor
