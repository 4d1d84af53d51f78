#pragma once

#include <array>
#include <span>

#include "engine/synthesis/gains.h"
#include "engine/synthesis/signal.h"

namespace temblor {

// Some voices' samples at some points of a tick: as many as stay in the first-level cache while
// they are multiplied into one speaker after another.
struct Tile {
  static constexpr size_t kMostVoices = 96;

  size_t voices = 0;
  // Each point's kTickRamp. They are a band's points, or all the frames.
  std::span<const float> ramp;
  alignas(kVectorBytes) std::array<int32_t, kMostVoices> from_columns;
  alignas(kVectorBytes) std::array<int32_t, kMostVoices> to_columns;
  alignas(kVectorBytes) std::array<float, kMostVoices * kFramesPerTick> samples;  // Voice by voice.
};

// Adds the voices to `sums`, which has each speaker's points in turn. A speaker's sum does not
// depend on which others are mixed with it.
void MixTile(const Tile& tile, const MixPlan& plan, size_t speakers, float* sums);

}  // namespace temblor
