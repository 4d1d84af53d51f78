// The filter of a RateConverter: reads a signal between its samples, bit for bit alike everywhere.
#pragma once

#include <array>

#include "engine/signal/step_clock.h"

namespace temblor {

inline constexpr int kPolyphaseTaps = 64;
inline constexpr int kCentreTap = kPolyphaseTaps / 2 - 1;
// There are 2^8 phases to a step: enough that interpolating between them stays below -100 dB.
inline constexpr int kPolyphaseBits = 8;

// The kernels at the start and the end of one phase. They take turns by four taps, so that a wide
// vector can apply both at once.
struct alignas(64) KernelPair {
  float& early(int tap) { return weights[tap / 4 * 8 + tap % 4]; }
  float& late(int tap) { return weights[tap / 4 * 8 + tap % 4 + 4]; }

  std::array<float, 2 * kPolyphaseTaps> weights;
};

// Writes the kFramesPerTick frames of the tick that `clock` has open. A frame at n steps and a
// fraction reads from steps[n] on. With no fraction, it is steps[n + kCentreTap].
void ApplyPolyphase(const KernelPair* phases, const float* steps, const StepClock& clock,
                    float* frames);

}  // namespace temblor
