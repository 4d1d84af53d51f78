#include "engine/signal/polyphase.h"

#include <vector>

#include <gtest/gtest.h>

#include "engine/math/instruction_sets.h"
#include "engine/math/random.h"

namespace temblor {
namespace {

float PlainPolyphase(std::vector<KernelPair>& phases, const float* steps, uint64_t time) {
  constexpr uint64_t kOnePhase = StepClock::kOneStep >> kPolyphaseBits;
  const float* window = steps + time / StepClock::kOneStep;
  if (time % StepClock::kOneStep == 0) return window[kCentreTap];
  KernelPair& kernels = phases[time / kOnePhase % phases.size()];
  const float blend = static_cast<float>(time % kOnePhase) / kOnePhase;
  std::array<float, 4> sums{};
  for (int part = 0; part < 4; ++part) {
    float early = 0;
    float late = 0;
    for (int tap = part; tap < kPolyphaseTaps; tap += 4) {
      early += window[tap] * kernels.early(tap);
      late += window[tap] * kernels.late(tap);
    }
    sums[part] = early + (late - early) * blend;
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

TEST(Polyphase, HasTheBitsOfAPlainSum) {
  Random random(1);
  std::vector<KernelPair> phases(1 << kPolyphaseBits);
  for (KernelPair& kernels : phases) {
    for (float& weight : kernels.weights) weight = static_cast<float>(random.Between(-1, 1));
  }
  std::vector<float> steps(2 * kPolyphaseTaps);
  for (float& step : steps) step = static_cast<float>(random.Between(-1, 1));

  for (const std::string& set : InstructionSets()) {
    const InstructionSetChoice choice(set);
    StepClock clock;
    for (const double rate_hz : {48000.0, 12000.0, 44100.0, 48000.0, 0.1, 56000.0}) {
      clock.Open(rate_hz);
      std::array<float, kFramesPerTick> frames{};
      ApplyPolyphase(phases.data(), steps.data(), clock, frames.data());
      for (int frame = 0; frame < kFramesPerTick; ++frame) {
        const uint64_t time = clock.phase() + (frame + 1) * clock.stride();
        ASSERT_EQ(frames[frame], PlainPolyphase(phases, steps.data(), time))
            << set << " at " << rate_hz;
      }
      clock.Close();
    }
  }
}

}  // namespace
}  // namespace temblor
